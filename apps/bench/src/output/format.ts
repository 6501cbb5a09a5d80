/** The wording and the numbers that the terminal and the HTML report share. */
import { FEWEST_REPEATS } from '../harness/race.ts'
import type { Cell, Figure, Table } from '../harness/results.ts'
import type { Header, SuiteReport } from '../harness/run.ts'
import type { Timing } from '../harness/timing.ts'

/** What would steer a terminal, break a line or turn the text around. File names may hold any of them. */
const CONTROLS = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

/** The text with its control characters spelled as JSON spells them. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n')
}

export function formatMachine({ cpu, cores, memory, system }: Header): string {
  return `${cpu}, ${cores} ${cores === 1 ? 'core' : 'cores'}, ${Math.round(memory / 2 ** 30)} GiB, ${system}`
}

export function formatPeer(peer: Header['peers'][number]): string {
  return 'versions' in peer ? peer.versions.join('; ') : peer.missing
}

export function formatMethod({ repeats, budgetSeconds, quick }: Header): string {
  const fewer =
    budgetSeconds === null ? '' : `, or of at least ${FEWEST_REPEATS} once a problem has taken ${budgetSeconds} s`
  const method =
    repeats === 1
      ? 'Times are single runs.'
      : `Times are the best of ${repeats}${fewer}; +% is how much longer the slowest took.`
  return quick ? `${method} This is a quick run: the targets refer to larger problems.` : method
}

/** "3 met, 1 missed", over the figures that have a target. */
export function formatTally(suites: readonly SuiteReport[]): string {
  const verdicts = suites.flatMap(({ figures }) => figures.filter(({ target }) => target).map(({ met }) => met))
  const count = (verdict: boolean | null): number => verdicts.filter((met) => met === verdict).length
  return `${count(true)} met, ${count(false)} missed, ${count(null)} without a verdict`
}

export function formatTarget({ target }: Figure): string {
  if (!target) return ''
  return 'atMost' in target ? `≤ ${formatBound(target.atMost)}` : `≥ ${formatBound(target.atLeast)}`
}

export function verdictOn({ value, met, caveat }: Figure): string {
  if (value === null) return 'not measured'
  return met === null ? (caveat ?? '') : met ? 'met' : 'MISSED'
}

export function isTextColumn({ rows }: Table, key: string): boolean {
  return rows.some((row) => typeof row[key] === 'string')
}

function isTiming(cell: Cell): cell is Timing {
  return typeof cell === 'object' && cell !== null
}

/** A timing's best, without its spread. */
export function formatValue(cell: Cell): string {
  if (cell === null) return '–'
  if (typeof cell === 'string') return printable(cell)
  return formatNumber(isTiming(cell) ? cell.best : cell)
}

export function formatSpread(cell: Cell): string {
  return isTiming(cell) && cell.spread !== null ? `+${Math.round(100 * cell.spread)}%` : ''
}

/** Whole numbers in full, and others to at least three digits. */
export function formatNumber(value: number): string {
  const size = Math.abs(value)
  if (Number.isInteger(value) || size >= 100) return Math.round(value).toLocaleString('en-US')
  if (size < 1e-3) return value.toExponential(1)
  return value.toPrecision(size >= 1 && size < 10 ? 4 : 3)
}

function formatBound(bound: number): string {
  return bound > 0 && bound < 1e-3 ? bound.toExponential() : String(bound)
}
