/** Which options each call takes. Their values are checked by the package that uses them. */
import { ChollaError } from '@cholla/core'
import { checkObject } from '@cholla/core/internal'
import type { DenseCholeskyOptions, DenseLdlOptions, DenseLuOptions, DenseQrOptions } from '@cholla/dense'
import type { SparseCholeskyOptions } from '@cholla/numeric'
import type { AnalyzeOptions } from '@cholla/symbolic'

export type CholeskyOptions = DenseCholeskyOptions & SparseCholeskyOptions

export type SolveOptions = CholeskyOptions & Pick<DenseQrOptions, 'rankTolerance'>

/** A record, so that the compiler notices when an options type gains or loses a key. */
type KeysOf<Options> = Readonly<Record<keyof Options, true>>

export const ANALYZE_KEYS: KeysOf<AnalyzeOptions> = { ordering: true, triangle: true, threads: true, onProgress: true }

export const CHOLESKY_KEYS: KeysOf<CholeskyOptions> = { ...ANALYZE_KEYS, analysis: true, kernels: true }

export const LU_KEYS: KeysOf<DenseLuOptions> = { threads: true, kernels: true, onProgress: true }

export const LDL_KEYS: KeysOf<DenseLdlOptions> = { ...LU_KEYS, triangle: true, symmetry: true, tolerance: true }

export const QR_KEYS: KeysOf<DenseQrOptions> = { ...LU_KEYS, rankTolerance: true }

export const SOLVE_KEYS: KeysOf<SolveOptions> = { ...CHOLESKY_KEYS, rankTolerance: true }

/** Refuses a key that `call` does not know, so that a misspelt option cannot go unnoticed. */
export function checkOptionKeys(call: string, options: unknown, known: Readonly<Record<string, true>>): void {
  checkObject('options', options)
  for (const key in options) {
    if (known[key] === true || Reflect.get(options, key) === undefined) continue
    const choices = Object.keys(known).join(', ')
    throw new ChollaError('INVALID_ARGUMENT', `${call} has no option '${key}'. Its options are ${choices}`)
  }
}

export function refuseRankTolerance({ rankTolerance }: SolveOptions): void {
  if (rankTolerance === undefined) return
  throw new ChollaError(
    'INVALID_ARGUMENT',
    "The option 'rankTolerance' is for dense matrices that are not square. For a square one, use qr(A, options).solve(b)",
  )
}

/** A matrix that is not sparse is factored in its natural order, so it can honour no other. */
export function refuseSparseOptions({ ordering = 'auto', analysis }: CholeskyOptions): void {
  if (analysis === undefined && (ordering === 'auto' || ordering === 'natural')) return
  const option = analysis === undefined ? 'ordering' : 'analysis'
  throw new ChollaError(
    'INVALID_ARGUMENT',
    `The option '${option}' is for sparse matrices, and A is not one. Leave it out, or build A with sparse()`,
  )
}
