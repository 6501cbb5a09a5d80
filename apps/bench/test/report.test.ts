import fc from 'fast-check'
import { parseHTML } from 'linkedom'
import { describe, expect, it } from 'vitest'
import { planFor, QUICK_SUITES } from '../src/harness/plan.ts'
import { ratiosToBest } from '../src/harness/profile.ts'
import { type Chart, figure, table } from '../src/harness/results.ts'
import { type Report, runSuites, type SuiteReport } from '../src/harness/run.ts'
import { printable } from '../src/output/format.ts'
import { formatPage } from '../src/output/html/page.ts'
import { formatJson } from '../src/output/json.ts'
import { formatSuite } from '../src/output/terminal.ts'
import { SUITES } from '../src/suites/index.ts'

const header = await runSuites([], { repeats: 3 })

function reportOf(suite: Partial<SuiteReport>): Report {
  return {
    ...header,
    suites: [{ name: 'trial', summary: '', tables: [], figures: [], notes: [], rejected: [], ...suite }],
  }
}

const pageOf = (suite: Partial<SuiteReport>) => parseHTML(formatPage(reportOf(suite))).document
const textsOf = (page: Document, selector: string) =>
  [...page.querySelectorAll(selector)].map((node) => node.textContent)

/** A suite with `name` in every place that a file's name could reach. */
function suiteAbout(name: string): Partial<SuiteReport> {
  const axis = { label: `axis ${name}` }
  const points = [1, 2].map((x) => ({ x, y: x }))
  return {
    tables: [table(name, { matrix: 'Matrix', time: 'ms' }, [{ matrix: name, time: { best: 2.5, spread: 0.12 } }])],
    figures: [figure(name, 1, { atMost: 2 }, `without ${name}`)],
    notes: [name],
    rejected: [name],
    charts: [
      { kind: 'lines', title: name, x: axis, y: axis, series: [{ name, points }] },
      { kind: 'profile', title: name, variants: { a: name, b: name }, problems: [{ a: 1, b: 2 }] },
      { kind: 'phases', title: name, bars: [{ problem: name, contender: name, milliseconds: { [name]: 1 } }] },
      { kind: 'timeline', title: name, lanes: [{ name, tasks: [{ kind: name, start: 0, end: 1 }] }] },
    ],
  }
}

describe('the report', () => {
  it('keeps any name as text', () => {
    const pieces = [
      '<script>',
      '</title>',
      '</svg>',
      '<img src=x>',
      '<!--',
      '&lt;',
      '"',
      "'",
      '\u001b[2J',
      '\u009b',
      '\u202e',
      'é',
    ]
    const names = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''))
    const tagsOf = (page: Document) => new Set([...page.querySelectorAll('*')].map(({ localName }) => localName))
    const plain = tagsOf(pageOf(suiteAbout('plain')))
    const staysText = fc.property(names, (name) => {
      const report = reportOf(suiteAbout(name))
      const html = formatPage(report)
      const page = parseHTML(html).document
      expect(tagsOf(page)).toEqual(plain)
      expect(textsOf(page, 'figcaption, h4, td.text, .notes li')).toEqual(Array(8).fill(printable(name)))
      expect(textsOf(page, 'svg text')).toContain(`axis ${printable(name)}`)
      expect(JSON.parse(formatJson(report))).toEqual(report)
      for (const text of [html, formatJson(report), formatSuite(report.suites[0])]) {
        expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e/u)
      }
    })
    fc.assert(staysText, { seed: 1, numRuns: 25, examples: [[pieces.join('')]] })
  })

  it('holds no script, and refers to nothing outside itself', () => {
    expect(formatPage(reportOf(suiteAbout('plain')))).not.toMatch(/<script|<link|src=|url\(|@import|href="[^#]/)
  })

  it('shows the machine, the spread and the verdicts', () => {
    const figures = [figure('a', 1, { atMost: 2 }), figure('b', 1, { atLeast: 4 }), figure('c', null, { atMost: 2 })]
    const page = pageOf({ ...suiteAbout('plain'), figures })
    expect(textsOf(page, 'dd')[0]).toContain(header.cpu)
    expect(textsOf(page, 'td')).toEqual(['plain', '2.500 +12%'])
    expect(textsOf(page, '.met .name, .missed .name')).toEqual(['a', 'b'])
    expect(textsOf(page, 'section p')[0]).toMatch(/^1 met, 1 missed, 1 without a verdict/)
    expect([...page.querySelectorAll('.meter i')].map((bar) => bar.getAttribute('style'))).toEqual(
      ['25.0', '12.5', '0.0'].map((share) => `width: ${share}%`),
    )
  })

  it('gives a caveat once if all figures share it', () => {
    const smallPrint = (...caveats: string[]) =>
      textsOf(pageOf({ figures: caveats.map((caveat) => figure('a', 1, { atMost: 2 }, caveat)) }), 'small').join('')
    expect([smallPrint('x', 'x'), smallPrint('x', 'y')]).toEqual(['x', 'xy'])
  })

  it('draws only what was measured', () => {
    const axis = { label: 'n', log: true }
    const lines = (...ys: (number | null)[]): Chart => {
      const points = ys.map((y, k) => ({ x: 2 ** k, y }))
      return { kind: 'lines', title: 'lines', x: axis, y: axis, series: [{ name: 'ours', points }] }
    }
    const page = pageOf({
      charts: [
        lines(3, null, 0, 5),
        lines(null),
        { kind: 'profile', title: 'alone', variants: { a: 'A', b: 'B' }, problems: [{ a: 1, b: null }] },
        { kind: 'phases', title: 'empty', bars: [] },
        { kind: 'timeline', title: 'idle', lanes: [{ name: 'main', tasks: [] }] },
      ],
    })
    expect(textsOf(page, 'figcaption')).toEqual(['lines'])
    expect(textsOf(page, 'circle')).toEqual(['ours: 3 at 1', 'ours: 5 at 8'])
  })

  it('joins tasks too short to see, and keeps the gaps and the share of work', () => {
    const tasks = Array.from({ length: 200_000 }, (_, k) => ({ kind: 'front', start: k, end: k + 1 }))
    const lanes = [{ name: 'main', tasks: tasks.filter(({ start }) => start < 50_000 || start >= 150_000) }]
    const page = pageOf({ charts: [{ kind: 'timeline', title: 'tasks', lanes }] })
    const widths = [...page.querySelectorAll('rect')].map((rect) => Number(rect.getAttribute('width')))
    const places = [...page.querySelectorAll('rect')].map((rect) => Number(rect.getAttribute('x')))
    expect(widths.length).toBeLessThan(1000)
    expect(widths.reduce((a, b) => a + b) / (Math.max(...places) - Math.min(...places))).toBeCloseTo(0.5, 2)
    expect(textsOf(page, 'svg text')).toContain('50% busy')
  })
})

it('profiles a variant on the problems that it solved', () => {
  const problems = [{ a: 6, b: 2 }, { a: 0, b: 0 }, { b: 1 }, { a: 5, b: null }]
  expect(ratiosToBest('a', ['a', 'b'], problems)).toEqual([1, 1, 3])
})

it('goes on after a suite that throws', async () => {
  const suite = { name: 'faulty', summary: '', peers: [], run: () => Promise.reject(new Error('no luck')) }
  const { suites } = await runSuites([suite, suite], { repeats: 1 })
  expect(suites.map(({ rejected }) => rejected)).toEqual(Array(2).fill(['the suite stopped: no luck']))
})

it.each([
  ['', QUICK_SUITES, { quick: true }],
  ['laplace2d:3', ['sparse'], { matrices: ['laplace2d:3'] }],
  ['rank laplace2d:3 threads rank', ['rank', 'threads'], { matrices: ['laplace2d:3'] }],
  [
    'all',
    SUITES.map(({ name }) => name).filter(
      (name) => !['huge', 'out-of-core', 'async', 'reading-large', 'mpi', 'mpi-model'].includes(name),
    ),
    {},
  ],
  ['huge', ['huge'], {}],
])("plans the words '%s'", (line, names, expected) => {
  const { suites, settings } = planFor(line.split(' ').filter(Boolean), { repeats: 1 })
  expect(suites.map(({ name }) => name)).toEqual(names)
  expect(settings).toEqual({ repeats: 1, ...expected })
})

it('limits the time of a race, unless the repeats are given', () => {
  const [quick, full] = [[], ['dense']].map((words) => planFor(words, {}).settings)
  expect(quick.budgetSeconds).toBeLessThan(Number(full.budgetSeconds))
  expect(planFor(['dense'], { repeats: 9 }).settings).toEqual({ repeats: 9 })
})
