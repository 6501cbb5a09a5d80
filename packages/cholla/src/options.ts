/** Which options each call takes. Their values are checked by the package that uses them. */
import { ChollaError, type FactorStats } from '@cholla/core'
import { checkChoice, isSingle } from '@cholla/core/internal'
import type { DenseCholeskyOptions, DenseLdlOptions, DenseQrOptions } from '@cholla/dense'
import { checkDenseFactorFits, checkListener } from '@cholla/dense/internal'
import type { SparseCholeskyOptions, SparseLdlOptions } from '@cholla/numeric'
import { memoryOptionsOf, PIVOTING_KEYS, SPARSE_LDL_KEYS } from '@cholla/numeric/internal'
import { threadsFor } from '@cholla/scheduler/internal'
import type { AnyMatrix } from './formats.ts'

/** The options of `cholesky`, for a matrix whose format is not known in advance. */
export type CholeskyOptions = DenseCholeskyOptions & SparseCholeskyOptions

/** The options of `ldl`, for a matrix whose format is not known in advance. */
export type LdlOptions = DenseLdlOptions & SparseLdlOptions

/** The options of sparse LDLᵀ are for sparse matrices. Any of them but `symmetry` means that Cholesky is not tried. */
export type MixedPrecisionOptions = Omit<CholeskyOptions & SparseLdlOptions, 'shift' | 'skipTolerance'>

/** The options of `solve`. */
export interface SolveOptions extends Omit<MixedPrecisionOptions, 'ordering'>, Pick<DenseQrOptions, 'rankTolerance'> {
  /** For a sparse matrix. `'colamd'` is only for one that is not square, and `'matching'` only for one that is. */
  ordering?: MixedPrecisionOptions['ordering'] | 'colamd'
  /**
   * For a `float64` or `complex128` matrix, by default `'double'`. `'mixed'` factors a square dense or sparse one in
   * single precision, recovers the accuracy of double by iteration, and falls back to double if that fails.
   */
  precision?: 'double' | 'mixed'
  /** A Cholesky, LDLᵀ or LU factor of A or of a matrix near it, to use in place of a new one. x is still checked against A. */
  factor?: { readonly stats: FactorStats; readonly permutation: Int32Array }
}

/** Those that are left for a square matrix. */
export type SquareOptions = SolveOptions & MixedPrecisionOptions

export const MIXED_KEYS: readonly string[] = /* @__PURE__ */ SPARSE_LDL_KEYS.filter((key) => key !== 'shift')

export const SOLVE_KEYS: readonly string[] = /* @__PURE__ */ MIXED_KEYS.concat('precision', 'factor', 'rankTolerance')

/** Acts on the options that hold for whichever method is picked. */
export function prepareFor(a: AnyMatrix, options: SolveOptions): void {
  threadsFor(options)
  checkListener(options.onProgress)
  memoryOptionsOf(options)
  if (a.format !== 'csc') checkDenseFactorFits(a, options)
}

export function squareOptions(options: SolveOptions): SquareOptions {
  if (options.rankTolerance !== undefined) throw notForSquare("The option 'rankTolerance'")
  if (options.ordering === 'colamd') throw notForSquare("The ordering 'colamd'")
  return options as SquareOptions
}

function notForSquare(what: string): ChollaError {
  return new ChollaError(
    'INVALID_ARGUMENT',
    `${what} is for matrices that are not square. Leave it out, or use qr(A, options).solve(b)`,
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
  return PIVOTING_KEYS.find((key) => Reflect.get(options, key) !== undefined)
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
}: Omit<CholeskyOptions, 'ordering'> & Pick<SolveOptions, 'ordering'>): void {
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
