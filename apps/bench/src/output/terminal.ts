/** The report as text. */
import TextTable from 'cli-table3'
import type { Cell, Figure, Table } from '../harness/results.ts'
import type { Header, SuiteReport } from '../harness/run.ts'
import {
  formatMachine,
  formatMethod,
  formatPeer,
  formatSpread,
  formatTarget,
  formatValue,
  isTextColumn,
  printable,
  printableLines,
  verdictOn,
} from './format.ts'

/** Long names and caveats wrap, so that the table of figures fits in 120 columns. */
const FIGURE_WIDTHS = [66, 10, 10, 29]
/** Lines up the times whose spread is under 1000%. */
const SPREAD_WIDTH = ' +999%'.length

export function formatHeader(header: Header): string {
  const lines = [`${formatMachine(header)}, Node ${header.node}`, ...header.peers.map(formatPeer), formatMethod(header)]
  return lines.map(printable).join('\n')
}

export function formatSuite({ name, tables, figures, notes, rejected }: SuiteReport): string {
  const titled = (title: string, text: string): string => `\n${name}: ${printable(title)}\n${text}`
  return [
    ...tables.filter(({ rows }) => rows.length > 0).map((table) => titled(table.title, formatTable(table))),
    ...(figures.some(({ value }) => value !== null) ? [titled('figures', formatFigures(figures))] : []),
    ...notes.map(printable),
    ...rejected.map((reason) => `Rejected in ${name}: ${printable(reason)}`),
  ].join('\n')
}

function formatTable(table: Table): string {
  const keys = Object.keys(table.columns)
  const colAligns = keys.map((key) => (isTextColumn(table, key) ? 'left' : 'right'))
  const cells = table.rows.map((row) => keys.map((key) => formatCell(row[key])))
  return draw({ head: Object.values(table.columns).map(printableLines), colAligns }, cells)
}

function formatFigures(figures: readonly Figure[]): string {
  const cells = figures.map((figure) =>
    [figure.name, formatValue(figure.value), formatTarget(figure), verdictOn(figure)].map(printable),
  )
  return draw({ head: ['Figure', 'Value', 'Target', 'Verdict'], colWidths: FIGURE_WIDTHS, wordWrap: true }, cells)
}

function draw(options: TextTable.TableConstructorOptions, cells: string[][]): string {
  const text = new TextTable({ ...options, style: { head: [], border: [], compact: true } })
  text.push(...cells)
  return text.toString()
}

function formatCell(cell: Cell): string {
  const spread = formatSpread(cell)
  return formatValue(cell) + (spread && ` ${spread}`.padStart(SPREAD_WIDTH))
}
