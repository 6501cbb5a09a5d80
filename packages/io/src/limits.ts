/** What a file may cost. Each limit is checked before the memory or time that it guards is spent. */
import { MAX_INDEX } from '@cholla/core/internal'
import { lineError, UnreadableInput } from './errors.ts'
import { type Chunks, slicesOf } from './input/chunks.ts'
import type { Gunzip } from './input/gzip.ts'
import type { ReadOptions } from './read-options.ts'

/** Holds a row of a table with 2.6 million numbers at full precision. */
export const MAX_LINE_BYTES: number = 2 ** 26

/**
 * A matrix costs memory for each row and column, even an empty one. So that a size line alone cannot claim gigabytes,
 * the order may exceed what the entries can fill by at most this, which costs 64 MiB for each array of indices.
 */
const MAX_EMPTY_ORDER = 2 ** 24

/** Real matrices pack 2 to 30 times, and a run of one character 1000 times. */
const MAX_PACKING = 100

/** Up to this size any packing passes, as that of a dense matrix of zeros. It unpacks in a fraction of a second. */
const UNPACKED_ALLOWANCE = 2 ** 27

/** Data is counted as it goes into the unpacker, so at first it goes in small slices. */
const FIRST_SLICE_BYTES = 2 ** 14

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

/**
 * Unpacks within `limit`, or else within what a real file unpacks to. Text beyond the usual packing is held back until
 * the data proves honest, so refusing a bomb takes no parsing, whatever its lines say.
 */
export async function* unpackWithin(limit: number | undefined, gunzip: Gunzip, packed: Chunks): Chunks {
  let [packedBytes, unpackedBytes] = [0, 0]
  async function* counted(): Chunks {
    for await (const chunk of packed) {
      for (const slice of slicesOf(
        chunk,
        packedBytes * MAX_PACKING < UNPACKED_ALLOWANCE ? FIRST_SLICE_BYTES : chunk.length,
      )) {
        packedBytes += slice.length
        yield slice
      }
    }
  }
  const held: Uint8Array[] = []
  for await (const chunk of gunzip(counted())) {
    unpackedBytes += chunk.length
    const usual = limit ?? MAX_PACKING * packedBytes
    const allowed = limit ?? Math.max(usual, UNPACKED_ALLOWANCE)
    if (unpackedBytes > allowed) {
      const reason = `the first ${packedBytes} bytes of gzip data unpack to more than the limit of ${allowed}`
      throw new UnreadableInput(`${reason}. If the file is sound, raise \`maxUnpackedBytes\``, 'TOO_LARGE')
    }
    held.push(chunk)
    if (unpackedBytes <= usual) yield* held.splice(0)
  }
  yield* held
}
