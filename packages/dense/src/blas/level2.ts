/** Products and solves of a matrix and a vector. They work on copies of the vectors, so operands may overlap. */
import type { DenseMatrix, DType, Scalar, Triangle } from '@cholla/core'
import { block, checkDense, view, zeros } from '@cholla/core/internal'
import type { KernelSet, Operation } from '@cholla/kernels'
import { MAX_PANEL_ROWS } from '@cholla/kernels/internal'
import { EXECUTION_KEYS, executionFor } from '../execution.ts'
import { checkMirror, expand } from './mirror.ts'
import { checkNonsingular, checkSquareOperand, shapeOf } from './operands.ts'
import { type BlasOptions, type Mirror, type OptionsOf, settingsOf } from './options.ts'
import { checkedVector, columnOf, copyVector, type Strided, scaleVector, stridedOf, type VectorView } from './vector.ts'

/** Diagonal blocks take a slower path than the panels beside them, and narrower panels take more calls. */
const PANEL_WIDTH = 32

/** y = α op(A) x + β y */
export function gemv<D extends DType>(
  a: DenseMatrix<D>,
  x: VectorView<NoInfer<D>>,
  y: VectorView<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'operation'> = {},
): void {
  checkDense('A', a)
  const { alpha, beta, operation } = settingsOf(a.dtype, options, ['alpha', 'beta', 'operation', ...EXECUTION_KEYS])
  const { kernels } = executionFor(a.dtype, options)
  const [rows, cols] = shapeOf(a, operation)
  const source = columnOf(checkedVector('x', x, a.dtype, cols))
  update(checkedVector('y', y, a.dtype, rows), beta, (sum) => addProduct(kernels, alpha, a, source, sum, operation))
}

/** y = α A x + β y, for a Hermitian A in one triangle. */
export function hemv<D extends DType>(
  a: DenseMatrix<D>,
  x: VectorView<NoInfer<D>>,
  y: VectorView<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'triangle'> = {},
): void {
  multiplyMirrored('adjoint', a, x, y, options)
}

/** y = α A x + β y, for a symmetric A in one triangle. */
export function symv<D extends DType>(
  a: DenseMatrix<D>,
  x: VectorView<NoInfer<D>>,
  y: VectorView<NoInfer<D>>,
  options: OptionsOf<D, 'alpha' | 'beta' | 'triangle'> = {},
): void {
  multiplyMirrored('transpose', a, x, y, options)
}

/** x = op(T)⁻¹ x, for a triangular T. A zero on its diagonal throws `SINGULAR`. */
export function trsv<D extends DType>(
  t: DenseMatrix<D>,
  x: VectorView<NoInfer<D>>,
  options: OptionsOf<D, 'triangle' | 'operation' | 'unit'> = {},
): void {
  checkSquareOperand('T', t)
  const form = settingsOf(t.dtype, options, ['triangle', 'operation', 'unit', ...EXECUTION_KEYS])
  const { triangle, operation, unit } = form
  const { kernels } = executionFor(t.dtype, options)
  const vector = checkedVector('x', x, t.dtype, t.rows)
  if (!unit) checkNonsingular(t)
  const panels = panelsOf(t, triangle)
  if ((triangle === 'lower') !== (operation === 'none')) panels.reverse()
  update(vector, 1, (solution) => {
    for (const { diagonal, rest, split } of panels) {
      const [own, others] = split(solution)
      if (operation !== 'none') addProduct(kernels, -1, rest, others, own, operation)
      kernels.trsm(diagonal, own, form)
      if (operation === 'none') addProduct(kernels, -1, rest, own, others, operation)
    }
  })
}

function multiplyMirrored(mirror: Mirror, a: DenseMatrix, x: VectorView, y: VectorView, options: BlasOptions): void {
  checkSquareOperand('A', a)
  const { dtype, rows: n } = a
  const { alpha, beta, triangle } = settingsOf(dtype, options, ['alpha', 'beta', 'triangle', ...EXECUTION_KEYS])
  const { kernels } = executionFor(dtype, options)
  const source = columnOf(checkedVector('x', x, dtype, n))
  checkMirror(a, mirror)
  update(checkedVector('y', y, dtype, n), beta, (sum) => {
    for (const { diagonal, rest, split } of panelsOf(a, triangle)) {
      const [[x1, x2], [y1, y2]] = [split(source), split(sum)]
      const full = view(dtype, diagonal.rows, diagonal.rows, kernels.scratch)
      expand(diagonal, triangle, mirror, full)
      addProduct(kernels, alpha, full, x1, y1, 'none')
      addProduct(kernels, alpha, rest, x1, y2, 'none')
      addProduct(kernels, alpha, rest, x2, y1, mirror)
    }
  })
}

/** Lets `change` work on a compact column that holds β y, and stores the result in y. */
function update(y: Strided, beta: Scalar, change: (column: DenseMatrix) => void): void {
  const column = beta === 0 ? zeros(y.matrix.dtype, y.length, 1) : columnOf(y)
  scaleVector(beta, stridedOf(column))
  change(column)
  copyVector(stridedOf(column), y)
}

/** y += α op(A) x, in pieces that the kernel takes. */
function addProduct(
  kernels: KernelSet,
  alpha: Scalar,
  a: DenseMatrix,
  x: DenseMatrix,
  y: DenseMatrix,
  operation: Operation,
): void {
  for (let col = 0; col < a.cols; col += MAX_PANEL_ROWS) {
    for (let row = 0; row < a.rows; row += MAX_PANEL_ROWS) {
      const piece = block(a, row, col, Math.min(MAX_PANEL_ROWS, a.rows - row), Math.min(MAX_PANEL_ROWS, a.cols - col))
      const [rows, cols] = shapeOf(piece, operation)
      const [from, to] = operation === 'none' ? [col, row] : [row, col]
      kernels.gemv(alpha, piece, block(x, from, 0, cols, 1), block(y, to, 0, rows, 1), operation)
    }
  }
}

/** A few columns of a triangle. */
interface Panel {
  readonly diagonal: DenseMatrix
  /** What lies below the diagonal block, or above it. */
  readonly rest: DenseMatrix
  /** The entries of a column that lie beside the two. */
  split(x: DenseMatrix): [DenseMatrix, DenseMatrix]
}

function panelsOf(a: DenseMatrix, triangle: Triangle): Panel[] {
  const n = a.rows
  return Array.from({ length: Math.ceil(n / PANEL_WIDTH) }, (_, k) => {
    const start = k * PANEL_WIDTH
    const size = Math.min(PANEL_WIDTH, n - start)
    const [first, rows] = triangle === 'lower' ? [start + size, n - start - size] : [0, start]
    return {
      diagonal: block(a, start, start, size, size),
      rest: block(a, first, start, rows, size),
      split: (x) => [block(x, start, 0, size, 1), block(x, first, 0, rows, 1)],
    }
  })
}
