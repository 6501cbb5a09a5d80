/** Operations on a triangle, by halving it. The block between the halves, which is most of the work, is a product. */
import type { DenseMatrix, Scalar, Triangle } from '@cholla/core'
import { block } from '@cholla/core/internal'
import type { KernelSet, TriangleProductForm, TriangularForm } from '@cholla/kernels'
import type { Blas } from './blas.ts'
import { GEMMT_LEAF, POTRF_LEAF, TRSM_LEAF } from './crossovers.ts'
import { checkOperand, colsOf } from './operands.ts'

/** Halves meet at a multiple of this, to keep the library's register tiles whole. */
const ALIGNMENT = 8

const halfOf = (order: number): number => ALIGNMENT * Math.ceil(order / (2 * ALIGNMENT))

/** The diagonal blocks of a square matrix, and the block of `triangle` between them. */
function split(a: DenseMatrix, triangle: Triangle): [first: DenseMatrix, between: DenseMatrix, second: DenseMatrix] {
  const half = halfOf(a.rows)
  const rest = a.rows - half
  const between = triangle === 'lower' ? block(a, half, 0, rest, half) : block(a, 0, half, half, rest)
  return [block(a, 0, 0, half, half), between, block(a, half, half, rest, rest)]
}

/** The upper and lower halves of `a`, or its left and right halves. */
function cut(a: DenseMatrix, byRows: boolean): [DenseMatrix, DenseMatrix] {
  const { rows, cols } = a
  const half = halfOf(byRows ? rows : cols)
  if (byRows) return [block(a, 0, 0, half, cols), block(a, half, 0, rows - half, cols)]
  return [block(a, 0, 0, rows, half), block(a, 0, half, rows, cols - half)]
}

/** Each method checks its whole operands first, so that a refusal leaves them as they were. */
export class Halves {
  constructor(
    private readonly blas: Blas,
    private readonly base: KernelSet,
  ) {}

  trsm(t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
    const { blas } = this
    const { operation } = form
    const left = form.side === 'left'
    const order = left ? b.rows : b.cols
    if (order <= TRSM_LEAF) {
      blas.trsm(t, b, form)
      return
    }
    checkOperand('B', blas.dtype, b, b.rows, b.cols)
    checkOperand('T', blas.dtype, t, order, order)
    const [t1, between, t2] = split(t, form.triangle)
    const [b1, b2] = cut(b, left)
    const isForward = ((form.triangle === 'lower') === (operation === 'none')) === left
    const [early, late] = isForward ? [b1, b2] : [b2, b1]
    this.trsm(isForward ? t1 : t2, early, form)
    if (left) blas.gemm(-1, between, early, 1, late, { a: operation, b: 'none' })
    else blas.gemm(-1, early, between, 1, late, { a: 'none', b: operation })
    this.trsm(isForward ? t2 : t1, late, form)
  }

  /** For a library without LAPACK. */
  potrf(a: DenseMatrix, triangle: Triangle): number {
    const { blas } = this
    if (a.rows <= POTRF_LEAF) return this.base.potrf(a, triangle)
    checkOperand('A', blas.dtype, a, a.rows, a.rows)
    const [a11, a21, a22] = split(a, triangle)
    const transposed = triangle !== 'lower'
    const first = this.potrf(a11, triangle)
    if (first >= 0) return first
    this.trsm(a11, a21, { side: transposed ? 'left' : 'right', triangle, operation: 'adjoint', unit: false })
    blas.rankUpdate('herk', -1, a21, 1, a22, { triangle, transposed }) // A22 −= L21 L21ᴴ
    const second = this.potrf(a22, triangle)
    return second < 0 ? second : a11.rows + second
  }

  /** `gemmt` is not in the standard BLAS, so this asks only for `gemm`. */
  gemmt(alpha: Scalar, a: DenseMatrix, b: DenseMatrix, beta: Scalar, c: DenseMatrix, form: TriangleProductForm): void {
    const { blas } = this
    const { triangle } = form
    const [order, depth] = [c.rows, colsOf(a, form.a)]
    checkOperand('C', blas.dtype, c, order, order)
    checkOperand('A', blas.dtype, a, order, depth, form.a)
    checkOperand('B', blas.dtype, b, depth, order, form.b)
    if (order <= GEMMT_LEAF) {
      this.base.gemmt(alpha, a, b, beta, c, form)
      return
    }
    const [c1, between, c2] = split(c, triangle)
    const [a1, a2] = cut(a, form.a === 'none')
    const [b1, b2] = cut(b, form.b !== 'none')
    this.gemmt(alpha, a1, b1, beta, c1, form)
    if (triangle === 'lower') blas.gemm(alpha, a2, b1, beta, between, form)
    else blas.gemm(alpha, a1, b2, beta, between, form)
    this.gemmt(alpha, a2, b2, beta, c2, form)
  }
}
