/** What the coordinate and array formats have in common. */
import type { DType, Matrix } from '@cholla/core'
import type { Scanner } from '../text/scanner.ts'

/** Gathers the entries of one format. */
export interface Body {
  /** Makes room for `capacity` entries in all. */
  reserve(capacity: number): void
  /** Reads entries from number `k` on, while their lines are plain and there is room. Gives the number of the next. */
  readPlainEntries?(scanner: Scanner, k: number): number
  /** Reads entry number `k` from the scanner's line. */
  readEntry(scanner: Scanner, k: number): void
  finish(dtype: DType): Matrix
}

/** Reads the value of entry `k`, which is two numbers if `width` is 2. */
export function readValue(scanner: Scanner, values: Float64Array, width: number, k: number): void {
  scanner.real('the value', values, width * k)
  if (width === 2) scanner.real('the imaginary part', values, 2 * k + 1)
}
