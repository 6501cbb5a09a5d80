/** The limit on what gzip data may unpack to. */
import { UnreadableInput } from '../errors.ts'
import { type Chunks, slicesOf } from './chunks.ts'
import type { Gunzip } from './gzip.ts'

/** Real matrices pack 2 to 30 times, and a run of one character 1000 times. */
const MAX_PACKING = 100

/** Up to this size any packing passes, as that of a dense matrix of zeros. It unpacks in a fraction of a second. */
const UNPACKED_ALLOWANCE = 2 ** 27

/** Data is counted as it goes into the unpacker, so at first it goes in small slices. */
const FIRST_SLICE_BYTES = 2 ** 14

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
