/**
 * A distributed matrix or factor applied to right-hand sides that every rank holds whole. Each rank ends with the same
 * bits.
 */
import type { DenseMatrix } from '@cholla/core'
import { block, copyInto, copyOf, copyOperand, modulus, widthOf, zeros } from '@cholla/core/internal'
import { type Execution, multiplyAdd, plain, solveTriangular } from '@cholla/dense/internal'
import type { Guard } from '../guard.ts'
import { addInto, addUp } from '../numbers.ts'
import { dealt, type Tiles } from './matrix.ts'

function rowsOf(a: Tiles, x: DenseMatrix, index: number): DenseMatrix {
  return block(x, index * a.blockSize, 0, a.sizeOf(index), x.cols)
}

/** X = L⁻ᴴ L⁻¹ X, for a compact X. */
export function solveFactored(guard: Guard, l: Tiles, x: DenseMatrix): void {
  for (const operation of ['none', 'adjoint'] as const) sweep(guard.execution, l, x, operation)
  guard.settle()
  addUp(l.grid.all, x.data)
}

/**
 * What the ranks have subtracted from block k is summed on the rank of the diagonal tile, which solves, and sends the
 * block to those that hold the tiles it multiplies. Afterwards each block of X is on that rank, and zero on the others.
 */
function sweep(execution: Execution, l: Tiles, x: DenseMatrix, operation: 'none' | 'adjoint'): void {
  const isForward = operation === 'none'
  const [summing, sending] = isForward ? [l.grid.across, l.grid.down] : [l.grid.down, l.grid.across]
  const sums = zeros(x.dtype, x.rows, x.cols)
  for (let step = 0; step < l.count; step++) {
    const k = isForward ? step : l.count - 1 - step
    const [sumsHere, sendsHere] = [k % sending.size === sending.rank, k % summing.size === summing.rank]
    const part = copyOf(rowsOf(l, sums, k))
    if (sumsHere) summing.reduce(part.data, 'sum', k % summing.size)
    if (sumsHere && sendsHere) {
      addInto(rowsOf(l, x, k), part)
      solveTriangular(execution, l.tile(k, k), part, { side: 'left', triangle: 'lower', operation, unit: false })
    }
    copyInto(sumsHere && sendsHere ? part : zeros(x.dtype, part.rows, part.cols), rowsOf(l, x, k))
    if (!sendsHere) continue
    sending.broadcast(part.data, k % sending.size)
    for (const other of isForward ? dealt(sending, k + 1, l.count) : dealt(sending, 0, k)) {
      addTileProduct(
        execution,
        -1,
        isForward ? l.tile(other, k) : l.tile(k, other),
        operation,
        part,
        rowsOf(l, sums, other),
      )
    }
  }
}

function addTileProduct(
  execution: Execution,
  alpha: number,
  matrix: DenseMatrix,
  operation: 'none' | 'adjoint',
  x: DenseMatrix,
  y: DenseMatrix,
): void {
  if (x.cols === 1) execution.kernels.gemv(alpha, matrix, x, y, operation)
  else multiplyAdd(execution, { alpha, a: { matrix, operation }, b: plain(x), beta: 1, c: y })
}

/** Y += A X, in the precision of X, which is that of `execution`. */
export function addProduct(execution: Execution, a: Tiles, x: DenseMatrix, y: DenseMatrix): void {
  const product = zeros(x.dtype, x.rows, x.cols)
  for (const [row, col, stored] of a.own()) {
    const tile = stored.dtype === x.dtype ? stored : copyOperand('A', stored, x.dtype, stored.rows)
    addTileProduct(execution, 1, tile, 'none', rowsOf(a, x, col), rowsOf(a, product, row))
    if (row !== col) addTileProduct(execution, 1, tile, 'adjoint', rowsOf(a, x, row), rowsOf(a, product, col))
  }
  addUp(a.grid.all, product.data)
  addInto(product, y)
}

/** ‖A‖₁, which is ‖A‖∞ too. */
export function normOf(a: Tiles): number {
  const sums = new Float64Array(a.rows)
  const complex = widthOf(a.dtype) === 2
  for (const [row, col, { rows, cols, data, offset }] of a.own()) {
    const across = row === col ? new Float64Array(rows) : sums.subarray(row * a.blockSize)
    for (let j = 0, at = offset; j < cols; j++) {
      let sum = 0
      for (let i = 0; i < rows; i++, at++) {
        const size = complex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
        sum += size
        across[i] += size
      }
      sums[col * a.blockSize + j] += sum
    }
  }
  addUp(a.grid.all, sums)
  return sums.reduce((most, sum) => Math.max(most, sum), 0)
}
