/** The solvers are loaded on first use: importing them would slow the start of a script that only reads a matrix. */
import { ChollaError } from '@cholla/core'
import { checkOptionKeys } from '@cholla/core/internal'
import { checkedPath, fileInput, writeChunks } from '@cholla/io/internal/node'
import type { LoadOptions } from '../factor-file/decode.ts'
import type { Savable } from '../factor-file/encode.ts'
import type { FactorKind, SavedKinds } from '../factor-file/kinds.ts'

/**
 * Writes an analysis, or a Cholesky, LDLᵀ or LU factor, which must stay unchanged until the promise settles. After a
 * failure, `path` is as it was.
 */
export async function saveFactor(
  path: string | URL,
  factor: Savable,
  options: { signal?: AbortSignal } = {},
): Promise<void> {
  const file = checkedPath(path)
  checkOptionKeys(options, ['signal'], 'saveFactor')
  const revision = (): unknown => (factor as { revision?(): number } | undefined)?.revision?.()
  const asked = revision()
  const { encodeFactor, changedWhileSaving } = await import('../factor-file/encode.ts')
  if (revision() !== asked) throw changedWhileSaving()
  await writeChunks(file, encodeFactor(factor), { signal: options.signal })
}

/** Reads what `saveFactor` wrote. It solves to the same bits, and can `refactor`. Any damage gets `CORRUPT_FILE`. */
export async function loadFactor<Kind extends keyof SavedKinds = FactorKind>(
  path: string | URL,
  options: LoadOptions<Kind> = {},
): Promise<SavedKinds[Kind]> {
  const file = checkedPath(path)
  const { decodeChunks } = await import('../factor-file/decode.ts')
  try {
    return (await decodeChunks((signal) => fileInput(file, signal).chunks, options)) as SavedKinds[Kind]
  } catch (error) {
    if (!(error instanceof ChollaError) || error.code !== 'CORRUPT_FILE') throw error
    throw new ChollaError(error.code, `Cannot load ${file}. ${error.message}`, { cause: error.cause })
  }
}
