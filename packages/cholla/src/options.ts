/** Which options each call takes. Their values are checked by the package that uses them. */
import { ChollaError, type FactorStats } from '@cholla/core'
import { checkChoice, checkObject, type FactorLimit, isSingle } from '@cholla/core/internal'
import type { DenseCholeskyOptions, DenseLdlOptions, DenseLuOptions, DenseQrOptions } from '@cholla/dense'
import { checkListener } from '@cholla/dense/internal'
import type { SparseCholeskyOptions, SparseLdlOptions } from '@cholla/numeric'
import { memoryOptionsOf } from '@cholla/numeric/internal'
import { threadsFor } from '@cholla/scheduler/internal'
import type { AnalyzeOptions } from '@cholla/symbolic'
import { type AnyMatrix, checkFullFactorFits } from './formats.ts'

export type CholeskyOptions = DenseCholeskyOptions & SparseCholeskyOptions

export type LdlOptions = DenseLdlOptions & SparseLdlOptions

/** The options of sparse LDLᵀ are for sparse matrices. Any of them but `symmetry` means that Cholesky is not tried. */
export type MixedPrecisionOptions = Omit<CholeskyOptions & SparseLdlOptions, 'shift' | 'skipTolerance'>

export interface SolveOptions extends MixedPrecisionOptions, Pick<DenseQrOptions, 'rankTolerance'> {
  /**
   * For a `float64` or `complex128` matrix, by default `'double'`. `'mixed'` factors a square dense or sparse one in
   * single precision, recovers the accuracy of double by iteration, and falls back to double if that fails.
   */
  precision?: 'double' | 'mixed'
  /** A Cholesky, LDLᵀ or LU factor of A or of a matrix near it, to use in place of a new one. x is still checked against A. */
  factor?: { readonly stats: FactorStats; readonly permutation: Int32Array }
}

/** A record, so that the compiler notices when an options type gains or loses a key. */
type KeysOf<Options> = Readonly<Record<keyof Options, true>>

export const ANALYZE_KEYS: KeysOf<AnalyzeOptions> = {
  ordering: true,
  triangle: true,
  threads: true,
  createWorker: true,
  onProgress: true,
}

const FACTOR_KEYS: KeysOf<Omit<CholeskyOptions, 'skipTolerance'>> = {
  ...ANALYZE_KEYS,
  analysis: true,
  kernels: true,
  maxFactorBytes: true,
  outOfCore: true,
  shift: true,
}

export const CHOLESKY_KEYS: KeysOf<CholeskyOptions> = { ...FACTOR_KEYS, skipTolerance: true }

export const LU_KEYS: KeysOf<DenseLuOptions> = { threads: true, createWorker: true, kernels: true, onProgress: true }

export const DENSE_LDL_KEYS: KeysOf<DenseLdlOptions & FactorLimit> = {
  ...LU_KEYS,
  triangle: true,
  symmetry: true,
  tolerance: true,
  maxFactorBytes: true,
}

const PIVOTING_KEYS: KeysOf<Omit<SparseLdlOptions, keyof CholeskyOptions | 'symmetry'>> = {
  threshold: true,
  zeroTolerance: true,
  scaling: true,
  staticPivoting: true,
  signs: true,
  regularization: true,
}

export const SPARSE_LDL_KEYS: KeysOf<SparseLdlOptions> = { ...FACTOR_KEYS, symmetry: true, ...PIVOTING_KEYS }

const { shift: _, ...unshifted } = SPARSE_LDL_KEYS

export const MIXED_KEYS: KeysOf<MixedPrecisionOptions> = unshifted

export const QR_KEYS: KeysOf<DenseQrOptions> = { ...LU_KEYS, rankTolerance: true }

export const SOLVE_KEYS: KeysOf<SolveOptions> = { ...MIXED_KEYS, precision: true, factor: true, rankTolerance: true }

/** Refuses a key that `call` does not know, so that a misspelt option cannot go unnoticed. */
export function checkOptionKeys(call: string, options: unknown, known: Readonly<Record<string, true>>): void {
  checkObject('options', options)
  for (const key in options) {
    if (known[key] === true || Reflect.get(options, key) === undefined) continue
    const choices = Object.keys(known).join(', ')
    throw new ChollaError('INVALID_ARGUMENT', `${call} has no option '${key}'. Its options are ${choices}`)
  }
}

/** Acts on the options that hold for whichever method is picked. */
export function prepareFor(a: AnyMatrix, options: SolveOptions): void {
  threadsFor(options)
  checkListener(options.onProgress)
  memoryOptionsOf(options)
  checkFullFactorFits(a, options)
}

export function refuseRankTolerance({ rankTolerance }: SolveOptions): void {
  if (rankTolerance === undefined) return
  throw new ChollaError(
    'INVALID_ARGUMENT',
    "The option 'rankTolerance' is for matrices that are not square. For a square one, use qr(A, options).solve(b)",
  )
}

export function checkPrecision({ format, dtype, rows, cols }: AnyMatrix, precision: SolveOptions['precision']): void {
  if (precision === undefined) return
  checkChoice('precision', precision, ['double', 'mixed'])
  const refuse = (need: string, found: string): never => {
    throw new ChollaError('INVALID_ARGUMENT', `Precision '${precision}' is for ${need}, and A is ${found}`)
  }
  if (isSingle(dtype)) refuse('float64 and complex128 matrices', dtype)
  if (precision === 'double') return
  if (format !== 'dense' && format !== 'csc') refuse('dense and sparse matrices', `in ${format} storage`)
  if (rows !== cols) refuse('square matrices', `${rows} × ${cols}`)
}

/** The name of the first option given that steers the pivots of sparse LDLᵀ. */
export function pivotingOption(options: SolveOptions): string | undefined {
  return Object.keys(PIVOTING_KEYS).find((key) => Reflect.get(options, key) !== undefined)
}

/** A matrix that is not sparse is factored in its natural order, so it can honour no other. */
export function refuseSparseOptions(options: SolveOptions): void {
  refuseOrdering(options)
  const option = options.symmetry === undefined ? pivotingOption(options) : 'symmetry'
  if (option !== undefined) throw onlyForSparse(option)
}

/** The same for a call that has no options for pivots. */
export function refuseOrdering({
  analysis,
  ordering = 'auto',
  outOfCore,
  shift,
  skipTolerance,
}: CholeskyOptions): void {
  if (outOfCore !== undefined) throw onlyForSparse('outOfCore')
  if (skipTolerance !== undefined) throw onlyForSparse('skipTolerance')
  if (shift !== undefined) throw onlyForSparse('shift')
  if (analysis !== undefined) throw onlyForSparse('analysis')
  if (ordering !== 'auto' && ordering !== 'natural') throw onlyForSparse('ordering')
}

function onlyForSparse(option: string): ChollaError {
  return new ChollaError(
    'INVALID_ARGUMENT',
    `The option '${option}' is for sparse matrices, and A is not one. Leave it out, or build A with sparse()`,
  )
}

/** For the methods that cannot go to disk, a budget is a limit. */
export function limitInCore({ maxFactorBytes, outOfCore }: SolveOptions): number | undefined {
  return outOfCore ? Math.min(outOfCore.memoryBytes, maxFactorBytes ?? Infinity) : maxFactorBytes
}
