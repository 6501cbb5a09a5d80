/** Products and norms for every storage format. */
import type { DType, Matrix, Operand, SparseMatrix, StoredMatrix } from '@cholla/core'
import {
  allocate,
  checkChoice,
  copyNumbers,
  invalidArgument,
  refuseOptions,
  view,
  widthOf,
  zeros,
} from '@cholla/core/internal'
import {
  multiply as multiplyPlain,
  type NormKind,
  norm as normOfPlain,
  type PromotedResult,
  type SparseProduct,
} from '@cholla/sparse'
import { claimsSparse, narrowResult, widenOperand } from '@cholla/sparse/internal'
import { convert } from '@cholla/storage'
import { addStoredProduct, checkStored, isStored, storedNorm } from '@cholla/storage/internal'
import type { AnyMatrix } from './formats.ts'

/** A B, for a sparse `b`: dense if `a` is, and otherwise sparse. The result has a dtype that holds both. */
export function multiply<A extends Matrix, E extends DType>(a: A, b: SparseMatrix<E>): SparseProduct<A, E>
/** A x, for a vector or a dense matrix `x`. The sums run in double precision, and the result has the precision of `a`. */
export function multiply<D extends DType, X extends Operand>(a: AnyMatrix<D>, x: X): PromotedResult<X, D>
export function multiply(a: AnyMatrix, x: Operand | SparseMatrix, options?: never): Operand | Matrix {
  refuseOptions('multiply', options)
  if (!isStored(a)) return multiplyPlain(a, x as Operand)
  if (claimsSparse(x))
    throw invalidArgument('A, to multiply a sparse matrix,', "sparse or dense, as convert(A, 'dense') gives", a)
  checkHermitian(a)
  const operand = widenOperand('x', x, a.dtype, a.cols)
  const product = zeros(operand.dtype, a.rows, operand.cols)
  addStoredProduct(a, operand, product)
  return narrowResult(x, a.dtype, product)
}

/** The product takes the diagonal as real, so a complex one must pass the checks that the norm makes. */
function checkHermitian(a: StoredMatrix): void {
  checkStored('A', a)
  if (widthOf(a.dtype) === 2) storedNorm(a)
}

/** A norm of the whole matrix that `a` stands for. It overflows only if its true value does. */
export function norm(a: AnyMatrix, kind: NormKind): number {
  if (!isStored(a)) return normOfPlain(a, kind)
  checkChoice('The kind of norm', kind, ['one', 'infinity', 'frobenius', 'max'])
  return kind === 'one' || kind === 'infinity' ? storedNorm(a) : entrywiseNorm(a, kind)
}

/** From a lower band or packed copy, which holds only entries and zeros, and starts each column at the diagonal. */
function entrywiseNorm(a: StoredMatrix, kind: 'frobenius' | 'max'): number {
  const lower = convert(a, a.format === 'band' ? 'band' : 'packed', { triangle: 'lower' })
  const { dtype, rows: n, data } = lower
  const width = widthOf(dtype)
  const ofTriangle = normOfPlain(view(dtype, data.length / width, 1, data), kind)
  if (kind === 'max' || ofTriangle === 0 || !Number.isFinite(ofTriangle)) return ofTriangle
  const diagonal = allocate(dtype, n)
  for (let j = 0, at = 0; j < n; at += lower.format === 'band' ? lower.ld : n - j, j++) {
    copyNumbers(data, width * at, diagonal, width * j, width)
  }
  return ofTriangle * Math.sqrt(2 - (normOfPlain(view(dtype, n, 1, diagonal), kind) / ofTriangle) ** 2)
}
