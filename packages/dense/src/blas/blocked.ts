/** Products and triangular solves of any size, by halving until the kernels take over. */
import type { DenseMatrix, Scalar } from '@cholla/core'
import { block } from '@cholla/core/internal'
import { type KernelSet, LEAF_SIZE, type Operation, type TriangularForm } from '@cholla/kernels'

/** op(A), as a matrix that can be cut into blocks. */
export interface Operand {
  readonly matrix: DenseMatrix
  readonly operation: Operation
}

export function plain(matrix: DenseMatrix): Operand {
  return { matrix, operation: 'none' }
}

function blockOf({ matrix, operation }: Operand, row: number, col: number, rows: number, cols: number): Operand {
  const part = operation === 'none' ? block(matrix, row, col, rows, cols) : block(matrix, col, row, cols, rows)
  return { matrix: part, operation }
}

/** Near the middle, and a multiple of every register tile. */
function halfOf(size: number): number {
  return ((size >> 1) + 7) & -8
}

/** C += α A B */
export function addProduct(kernels: KernelSet, alpha: Scalar, a: Operand, b: Operand, c: DenseMatrix): void {
  const { rows: m, cols: n } = c
  const k = a.operation === 'none' ? a.matrix.cols : a.matrix.rows
  const longest = Math.max(m, n, k)
  const half = halfOf(longest)
  if (longest <= LEAF_SIZE) kernels.gemm(alpha, a.matrix, b.matrix, 1, c, { a: a.operation, b: b.operation })
  else if (m === longest) {
    addProduct(kernels, alpha, blockOf(a, 0, 0, half, k), b, block(c, 0, 0, half, n))
    addProduct(kernels, alpha, blockOf(a, half, 0, m - half, k), b, block(c, half, 0, m - half, n))
  } else if (n === longest) {
    addProduct(kernels, alpha, a, blockOf(b, 0, 0, k, half), block(c, 0, 0, m, half))
    addProduct(kernels, alpha, a, blockOf(b, 0, half, k, n - half), block(c, 0, half, m, n - half))
  } else {
    addProduct(kernels, alpha, blockOf(a, 0, 0, m, half), blockOf(b, 0, 0, half, n), c)
    addProduct(kernels, alpha, blockOf(a, 0, half, m, k - half), blockOf(b, half, 0, k - half, n), c)
  }
}

/** B = op(T)⁻¹ B */
export function solveLeft(kernels: KernelSet, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): void {
  const n = t.rows
  if (n <= LEAF_SIZE) {
    for (let j = 0; j < b.cols; j += LEAF_SIZE)
      kernels.trsm(t, block(b, 0, j, n, Math.min(LEAF_SIZE, b.cols - j)), form)
    return
  }
  const { triangle, operation } = form
  const halves = [
    { start: 0, size: halfOf(n) },
    { start: halfOf(n), size: n - halfOf(n) },
  ]
  const [first, second] = (triangle === 'lower') === (operation === 'none') ? halves : halves.reverse()
  const b1 = block(b, first.start, 0, first.size, b.cols)
  const b2 = block(b, second.start, 0, second.size, b.cols)
  const t21 = blockOf({ matrix: t, operation }, second.start, first.start, second.size, first.size)
  solveLeft(kernels, block(t, first.start, first.start, first.size, first.size), b1, form)
  addProduct(kernels, -1, t21, plain(b1), b2)
  solveLeft(kernels, block(t, second.start, second.start, second.size, second.size), b2, form)
}
