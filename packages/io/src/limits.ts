/** What a file may cost. Each limit is checked before the memory or time that it guards is spent. */
import { MAX_INDEX } from '@cholla/core/internal'
import { lineError } from './errors.ts'
import type { ReadOptions } from './read-options.ts'

/** Holds a row of a table with 2.6 million numbers at full precision. */
export const MAX_LINE_BYTES: number = 2 ** 26

/**
 * A matrix costs memory for each row and column, even an empty one. So that a size line alone cannot claim gigabytes,
 * the order may exceed what the entries can fill by at most this, which costs 64 MiB for each array of indices.
 */
const MAX_EMPTY_ORDER = 2 ** 24

export interface Size {
  readonly rows: number
  readonly cols: number
  readonly entries: number
}

export function checkSize({ rows, cols, entries }: Size, limits: ReadOptions, line: number): void {
  const { maxOrder = 2 * entries + MAX_EMPTY_ORDER, maxEntries = MAX_INDEX } = limits
  const order = Math.max(rows, cols)
  if (order <= maxOrder && entries <= maxEntries && Math.max(order, entries) <= MAX_INDEX) return
  const reason =
    Math.max(order, entries) > MAX_INDEX
      ? `No matrix can have more than ${MAX_INDEX} of each`
      : entries > maxEntries
        ? `The limit is ${maxEntries} entries. To read it, raise \`maxEntries\``
        : `The limit is ${maxOrder} rows or columns. If the size is right, raise \`maxOrder\``
  throw lineError('TOO_LARGE', line, `the size is ${rows} × ${cols} with ${entries} entries. ${reason}`)
}
