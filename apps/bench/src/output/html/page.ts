/** The report as one HTML file, which holds no script and fetches nothing. */
import type { Chart } from '../../harness/results.ts'
import type { Report, SuiteReport } from '../../harness/run.ts'
import { formatMachine, formatMethod, formatPeer, formatTally } from '../format.ts'
import { phasesChart, timelineChart } from './bars.ts'
import { type Child, element, withAttributes } from './dom.ts'
import { linesChart, profileChart } from './lines.ts'
import { STYLE } from './style.ts'
import { figureCard, tableCard } from './tables.ts'

export function formatPage(report: Report): string {
  const body = element('body', header(report), element('main', targets(report), ...report.suites.map(suiteSection)))
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Cholla benchmarks</title>
<style>${STYLE}</style>
</head>
${body.outerHTML}
</html>`
}

function header(report: Report): HTMLElement {
  const { date, node, peers, suites } = report
  const fact = (term: string, ...lines: string[]): Child[] => [
    element('dt', term),
    element('dd', ...lines.map((line) => element('div', line))),
  ]
  const facts = [
    ...fact('Machine', formatMachine(report)),
    ...fact('Run', `${date.slice(0, 'yyyy-mm-ddThh:mm'.length).replace('T', ' ')} UTC, Node ${node}`),
    ...(peers.length > 0 ? fact('Peers', ...peers.map(formatPeer)) : []),
    ...fact('Method', `${formatMethod(report)} Every solution is checked before its time counts.`),
  ]
  const rejections = suites.flatMap(({ name, rejected }) => rejected.map((reason) => `Rejected in ${name}: ${reason}`))
  return element(
    'header',
    element('h1', 'Cholla benchmarks'),
    element('dl', ...facts),
    list('rejected', rejections),
    suites.length > 1 && element('nav', ...suites.map(linkTo)),
  )
}

/** The headline: every figure that has a target. */
function targets({ suites }: Report): Child {
  const cards = suites.flatMap((suite) => {
    const figures = suite.figures.filter(({ target }) => target)
    return figures.length > 0 ? figureCard(linkTo(suite), figures) : []
  })
  if (cards.length === 0) return undefined
  const lead = `${formatTally(suites)}. A bar shows the value, and the mark across it the target.`
  return element('section', element('h2', 'Against the targets'), element('p', lead), element('div.cards', ...cards))
}

function suiteSection({ name, summary, figures, charts = [], tables, notes }: SuiteReport): HTMLElement {
  const others = figures.filter(({ target }) => !target)
  const cards = [
    ...charts.map(chartCard),
    ...tables.filter(({ rows }) => rows.length > 0).map(tableCard),
    others.length > 0 && figureCard('Figures without a target', others),
  ]
  const content = [
    element('h2', name),
    element('p.summary', summary),
    element('div.cards', ...cards),
    list('notes', notes),
  ]
  return withAttributes(element('section', ...content), { id: name })
}

/** Nothing, if the chart has nothing to show. */
function chartCard(chart: Chart): Child {
  switch (chart.kind) {
    case 'lines':
      return linesChart(chart)
    case 'profile':
      return profileChart(chart)
    case 'phases':
      return phasesChart(chart)
    case 'timeline':
      return timelineChart(chart)
  }
}

function linkTo({ name }: SuiteReport): HTMLElement {
  return withAttributes(element('a', name), { href: `#${name}` })
}

function list(kind: 'notes' | 'rejected', items: readonly string[]): Child {
  return items.length > 0 && element(`ul.${kind}`, ...items.map((item) => element('li', item)))
}
