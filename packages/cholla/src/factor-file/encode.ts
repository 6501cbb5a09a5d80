import { ChollaError, type FactorStats } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'
import type { Saving } from '@cholla/dense/internal'
import { inBlocks } from '@cholla/io/internal'
import type { Analysis } from '@cholla/symbolic'
import { ARRAY_TYPES, CODECS, FORMAT_VERSION } from './kinds.ts'

/** An analysis, or a Cholesky, LDLᵀ or LU factor. */
export type Savable = Analysis | { readonly stats: FactorStats; readonly permutation: Int32Array }

/** The parts of a factor that are used here. */
interface Live {
  revision(): number
  snapshot(): { kind: string }
}

/**
 * The bytes of a factor file, in chunks of about a mebibyte: `new Blob([...encodeFactor(F)])`. If the factor changes
 * before the last is taken, that throws.
 */
export function encodeFactor(factor: Savable): Iterable<Uint8Array> {
  const live =
    typeof (factor as Partial<Live> | undefined)?.snapshot === 'function' ? (factor as object as Live) : undefined
  if (!live && !(factor as Partial<Analysis> | undefined)?.internals) {
    throw invalidArgument(
      'factor',
      'an analysis, or a factor from cholesky, ldl or lu (those of qr and mixedPrecision cannot be saved)',
      factor,
    )
  }
  const revision = live?.revision()
  const snapshot = live?.snapshot()
  const kind = snapshot?.kind ?? 'analysis'
  const saving = (CODECS.find((codec) => codec.kind === kind) as (typeof CODECS)[number]).save(
    (snapshot ?? factor) as never,
  )
  return unchanged(inBlocks(FORMAT_VERSION, contentOf(kind, saving)), () => live?.revision() === revision)
}

function* contentOf(kind: string, { dtype, order, fields, arrays, values }: Saving): Generator<ArrayBufferView> {
  const listed = Object.entries(arrays).map(([name, array]) => ({
    name,
    type: Object.keys(ARRAY_TYPES).find((type) => array instanceof ARRAY_TYPES[type]),
    length: array.length,
  }))
  const header = { kind, dtype, order, fields, arrays: listed }
  const text = new TextEncoder().encode(JSON.stringify(header, (_, value) => (value === Infinity ? 'Infinity' : value)))
  yield Uint32Array.of(text.length)
  yield text
  yield* Object.values(arrays)
  yield* values
}

/** Half of one factor and half of another would pass every checksum. */
function* unchanged(chunks: Iterable<Uint8Array>, isUnchanged: () => boolean): Generator<Uint8Array> {
  for (const chunk of chunks) {
    yield chunk
    if (!isUnchanged()) throw changedWhileSaving()
  }
}

export function changedWhileSaving(): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', 'The factor changed while it was being saved. Wait for the saving to end')
}
