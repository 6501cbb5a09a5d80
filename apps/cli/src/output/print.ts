/** How results look on standard output. */
import { styleText } from 'node:util'

export type Row = readonly [label: string, value: string, note?: string]

export function printJson(value: object): void {
  console.log(JSON.stringify(value, undefined, 2))
}

/** Plain text unless it goes to a terminal with colours. */
export function styled(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text
}

/** Prints groups of rows under a title, all in the same columns. */
export function printTable(title: string, subtitle: string, groups: Row[][]): void {
  const rows = groups.flat()
  const labelWidth = Math.max(...rows.map(([label]) => label.length))
  const valueWidth = Math.max(...rows.map(([, value]) => value.length))
  const line = ([label, value, note]: Row): string =>
    `  ${label.padEnd(labelWidth)}   ${styled('cyan', value.padStart(valueWidth))}${note ? `   ${note}` : ''}`
  const blocks = groups.filter((group) => group.length > 0).map((group) => group.map(line).join('\n'))
  console.log([`${styled('bold', title)}\n  ${subtitle}`, ...blocks].join('\n\n'))
}

/** Prints lines of cells under a heading: the first cell of each to the left, and the others to the right. */
export function printColumns(heading: string[], lines: string[][]): void {
  const widths = heading.map((title, k) => Math.max(title.length, ...lines.map((cells) => cells[k].length)))
  const padded = (cells: string[]): string[] =>
    cells.map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
  const body = lines.map(padded).map(([label, ...values]) => `  ${label}  ${styled('cyan', values.join('  '))}`)
  console.log(['', `  ${styled('bold', padded(heading).join('  '))}`, ...body].join('\n'))
}

export function count(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function counted(value: number, singular: string, plural = `${singular}s`): string {
  return `${count(value)} ${value === 1 ? singular : plural}`
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
}

export function significant(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits))
  return rounded >= 10 ** digits || (rounded > 0 && rounded < 1e-3) ? rounded.toExponential() : String(rounded)
}

const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P', 'E']

/** Three digits and a decimal prefix, as in "12.3 MB". */
export function withPrefix(value: number, unit: string): string {
  let step = 0
  while (value / 1000 ** step >= 999.5 && step < PREFIXES.length - 1) step++
  return `${significant(value / 1000 ** step, 3)} ${PREFIXES[step]}${unit}`
}
