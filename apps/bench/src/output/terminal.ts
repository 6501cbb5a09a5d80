/** The report as text. */
import TextTable from 'cli-table3'
import type { Cell, Figure, Table } from '../harness/results.ts'
import type { Header, SuiteReport } from '../harness/run.ts'

const NOT_MEASURED = '–'
/** Long names and caveats wrap, so that the table of figures fits in 120 columns. */
const FIGURE_WIDTHS = [66, 10, 10, 29]

export function formatHeader({ cpu, cores, node, repeats, peers }: Header): string {
  return [
    `${cpu}, ${cores} ${cores === 1 ? 'core' : 'cores'}, Node ${node}`,
    ...peers.map((peer) => ('versions' in peer ? peer.versions.join('; ') : peer.missing)),
    `Times are the best of ${repeats}; +% is how much longer the slowest took.`,
  ].join('\n')
}

export function formatSuite({ name, tables, figures, notes, rejected }: SuiteReport): string {
  return [
    ...tables.filter(({ rows }) => rows.length > 0).map((table) => `\n${name}: ${table.title}\n${formatTable(table)}`),
    `\n${name}: figures\n${formatFigures(figures)}`,
    ...notes,
    ...rejected.map((reason) => `Rejected: ${reason}`),
  ]
    .join('\n')
    .replace(/[^\P{Cc}\n]/gu, '?') // File names must not steer the terminal.
}

function formatTable({ columns, rows }: Table): string {
  const keys = Object.keys(columns)
  const colAligns = keys.map((key) => (rows.some((row) => typeof row[key] === 'string') ? 'left' : 'right'))
  const cells = rows.map((row) => keys.map((key) => formatCell(row[key])))
  return draw({ head: Object.values(columns), colAligns }, cells)
}

function formatFigures(figures: readonly Figure[]): string {
  const cells = figures.map((figure) => [
    figure.name,
    formatCell(figure.value),
    formatTarget(figure),
    verdictOn(figure),
  ])
  return draw({ head: ['Figure', 'Value', 'Target', 'Verdict'], colWidths: FIGURE_WIDTHS, wordWrap: true }, cells)
}

function draw(options: TextTable.TableConstructorOptions, cells: string[][]): string {
  const text = new TextTable({ ...options, style: { head: [], border: [], compact: true } })
  text.push(...cells)
  return text.toString()
}

function formatTarget({ target }: Figure): string {
  if (!target) return ''
  return 'atMost' in target ? `≤ ${formatBound(target.atMost)}` : `≥ ${formatBound(target.atLeast)}`
}

function verdictOn({ value, met, caveat }: Figure): string {
  if (value === null) return 'not measured'
  return met === null ? (caveat ?? '') : met ? 'met' : 'MISSED'
}

function formatCell(cell: Cell): string {
  if (cell === null) return NOT_MEASURED
  if (typeof cell === 'string') return cell
  if (typeof cell === 'number') return formatNumber(cell)
  return formatNumber(cell.best) + (cell.spread === null ? '' : ` +${Math.round(100 * cell.spread)}%`.padStart(6))
}

/** Whole numbers in full, and others to at least three digits. */
function formatNumber(value: number): string {
  const size = Math.abs(value)
  if (Number.isInteger(value) || size >= 100) return Math.round(value).toLocaleString('en-US')
  if (size < 1e-3) return value.toExponential(1)
  return value.toPrecision(size >= 1 && size < 10 ? 4 : 3)
}

function formatBound(bound: number): string {
  return bound > 0 && bound < 1e-3 ? bound.toExponential() : String(bound)
}
