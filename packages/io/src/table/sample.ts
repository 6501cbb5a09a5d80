/** The first lines of a table, from which its form is told. */
import { parseError } from '../errors.ts'
import { isWord, unquoted } from './cells.ts'

export interface Line {
  readonly number: number
  readonly text: string
}

export interface Row extends Line {
  readonly cells: string[]
}

/** Enough to see past any title, and few enough to take no time. */
export const SAMPLE_LINES = 1000

export const NO_NUMBERS =
  'the file has no Matrix Market banner, no Boeing header and no row of numbers. Check that it is the right file'

/** Refuses other formats that would pass for a table. */
export function linesOf(sample: string): Line[] {
  // The word at which the sample was cut says nothing.
  const whole = sample.endsWith('…')
    ? sample.slice(0, Math.max(...[...' \t\r\n,;|'].map((mark) => sample.lastIndexOf(mark)), 0))
    : sample
  const lines = whole.split(/\r\n|\r|\n/).map((text, k) => ({ number: k + 1, text }))
  const banner = lines.find(({ text }) => /^[^#]*%%matrixmarket/i.test(text))
  if (banner)
    throw parseError(banner.number, 'the Matrix Market banner must be the first line. Remove what is before it')
  const octave = lines.find(({ text }) => /^# type: sparse/.test(text))
  if (octave && /^# Created by Octave.*\r?\n# name/.test(sample)) {
    throw parseError(octave.number, "this is a sparse matrix in Octave's own format. Export it as Matrix Market")
  }
  return lines
}

export function filledCells({ cells }: Row): string[] {
  return cells.filter((cell) => unquoted(cell) !== '')
}

/** Missing and botched numbers count too. */
export function hasNumbers(row: Row): boolean {
  return !filledCells(row).every(isWord)
}
