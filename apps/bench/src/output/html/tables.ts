/** Tables of results, and lists of figures. */
import type { Cell, Figure, Table, Target } from '../../harness/results.ts'
import { formatSpread, formatTarget, formatValue, isTextColumn, verdictOn } from '../format.ts'
import { type Child, element, scrolling, withAttributes } from './dom.ts'
import { card } from './drawing.ts'

export function tableCard(table: Table): HTMLElement {
  const keys = Object.keys(table.columns)
  const alignment = (key: string): string => (isTextColumn(table, key) ? 'text' : 'number')
  const headings = keys.map((key) =>
    element(`th.${alignment(key)}`, ...table.columns[key].split('\n').map((line) => element('div', line))),
  )
  const rows = table.rows.map((row) => element('tr', ...keys.map((key) => cellOf(row[key], alignment(key)))))
  const content = element('table', element('thead', element('tr', ...headings)), element('tbody', ...rows))
  return card('full', table.title, scrolling(content))
}

function cellOf(cell: Cell, alignment: string): HTMLElement {
  const spread = formatSpread(cell)
  return element(`td.${alignment}`, formatValue(cell), spread && element('small.spread', ` ${spread}`))
}

/** A caveat that all figures share is given once, beside the heading. */
export function figureCard(heading: Child, figures: readonly Figure[]): HTMLElement {
  const { caveat } = figures[0]
  const shared = caveat !== null && figures.every((figure) => figure.caveat === caveat) && caveat
  const items = figures.map((figure) => figureItem(shared ? { ...figure, caveat: null } : figure))
  return element(
    'div.card.full',
    element('h3', heading, shared && element('small', shared)),
    element('ul.figures', ...items),
  )
}

function figureItem(figure: Figure): HTMLElement {
  const { name, value, target, met } = figure
  const isJudged = met !== null
  return element(
    isJudged ? `li.${met ? 'met' : 'missed'}` : 'li',
    element('div.name', name, !isJudged && element('small', verdictOn(figure))),
    element('b.value', formatValue(value)),
    ...(target
      ? [
          meter(value, target),
          element('span.target', formatTarget(figure)),
          element('span.verdict', isJudged && verdictOn(figure)),
        ]
      : []),
  )
}

/** A bar that runs from 0 to twice the target, whose mark is in the middle. */
function meter(value: number | null, target: Target): HTMLElement {
  const bound = 'atMost' in target ? target.atMost : target.atLeast
  const share = value ? Math.max(0, Math.min(value / (2 * bound), 1)) : 0
  if (bound === 0) return element('span')
  return element('span.meter', withAttributes(element('i'), { style: `width: ${(100 * share).toFixed(1)}%` }))
}
