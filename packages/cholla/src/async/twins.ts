/**
 * The calls that leave the event loop free. Each gives the same bits and errors as its synchronous twin. Arguments must
 * stay unchanged until the promise settles.
 */

import type { CholeskyFactor, DenseMatrix, DType, Matrix, Operand, SparseMatrix, StoredMatrix } from '@cholla/core'
import type {
  DenseCholeskyFactor,
  DenseCholeskyOptions,
  DenseLdlOptions,
  LdlFactor,
  UpdatableCholeskyFactor,
} from '@cholla/dense'
import { DENSE_LDL_KEYS } from '@cholla/dense/internal'
import type { SparseCholeskyFactor, SparseCholeskyOptions, SparseLdlFactor, SparseLdlOptions } from '@cholla/numeric'
import { SPARSE_CHOLESKY_KEYS, SPARSE_LDL_KEYS } from '@cholla/numeric/internal'
import type { PromotedResult } from '@cholla/sparse'
import type { StoredCholeskyOptions } from '@cholla/storage'
import type { AnyMatrix } from '../formats.ts'
import { type CholeskyOptions, type LdlOptions, SOLVE_KEYS, type SolveOptions } from '../options.ts'
import type { Solution } from '../solution.ts'
import { type AsyncOptions, send, sendForFactor } from './send.ts'

export type { AsyncOptions }

/** A factor on disk cannot pass between threads. */
type Async<Options> = Omit<Options, 'outOfCore'> & AsyncOptions

/** `solve` on workers. Leave `a` and `b` unchanged until the promise settles. */
export async function solveAsync<D extends DType, B extends Operand>(
  a: AnyMatrix<D>,
  b: B,
  options: Omit<SolveOptions, 'factor'> & AsyncOptions = {},
): Promise<Solution<PromotedResult<B, D>>> {
  return send({ call: 'solve', A: a, b }, SOLVE_KEYS, options)
}

/** `cholesky` on workers. Leave `a` unchanged until the promise settles. The factor is an ordinary, synchronous one. */
export function choleskyAsync<D extends DType>(
  a: DenseMatrix<D>,
  options?: Async<DenseCholeskyOptions>,
): Promise<UpdatableCholeskyFactor<D>>
export function choleskyAsync<D extends DType>(
  a: SparseMatrix<D>,
  options?: Async<SparseCholeskyOptions>,
): Promise<SparseCholeskyFactor<D>>
export function choleskyAsync<M extends StoredMatrix>(
  a: M,
  options?: Async<StoredCholeskyOptions>,
): Promise<DenseCholeskyFactor<M>>
export function choleskyAsync<D extends DType>(
  a: Matrix<D>,
  options?: Async<CholeskyOptions>,
): Promise<CholeskyFactor<Matrix<D>>>
export function choleskyAsync<D extends DType>(
  a: AnyMatrix<D>,
  options?: Async<CholeskyOptions>,
): Promise<CholeskyFactor<AnyMatrix<D>>>
export function choleskyAsync(a: AnyMatrix, options: Async<CholeskyOptions> = {}): Promise<object> {
  return sendForFactor({ call: 'cholesky', A: a }, SPARSE_CHOLESKY_KEYS, options)
}

/** `ldl` on workers. Leave `a` unchanged until the promise settles. The factor is an ordinary, synchronous one. */
export function ldlAsync<D extends DType>(
  a: DenseMatrix<D>,
  options?: Async<DenseLdlOptions>,
): Promise<LdlFactor<DenseMatrix<D>>>
export function ldlAsync<D extends DType>(
  a: SparseMatrix<D>,
  options?: Async<SparseLdlOptions>,
): Promise<SparseLdlFactor<D>>
export function ldlAsync<D extends DType>(a: Matrix<D>, options?: Async<LdlOptions>): Promise<LdlFactor<Matrix<D>>>
export function ldlAsync(a: Matrix, options: Async<LdlOptions> = {}): Promise<object> {
  return sendForFactor({ call: 'ldl', A: a }, a?.format === 'csc' ? SPARSE_LDL_KEYS : DENSE_LDL_KEYS, options)
}
