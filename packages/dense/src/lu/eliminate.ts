/** Gaussian elimination with partial pivoting, by halving the columns, so that nearly all the work is in products. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { block, isComplex, widthOf } from '@cholla/core/internal'
import type { KernelSet, TriangularForm } from '@cholla/kernels'
import type { Execution, Report } from '../execution.ts'
import { multiplyAdd, solveTriangular } from '../level3/level3.ts'
import { halfOf, plain } from '../level3/operand.ts'
import { addVectorProduct, columnFrom, divideColumn, inScratch } from '../matrix/columns.ts'

/** Up to this width, products with vectors in the scratch cost less than copying and packing for matrix products. */
const PANEL_WIDTH = 32

export const UNIT_LOWER: TriangularForm = { side: 'left', triangle: 'lower', operation: 'none', unit: true }

/**
 * Overwrites the square `a` with L and U. Step k exchanges rows k and `swaps[k]`.
 * Gives the number of threads that took part.
 */
export function eliminate(execution: Execution, a: DenseMatrix, swaps: Int32Array, report: Report): number {
  const n = a.rows
  let threads = 1

  function eliminateColumns(first: number, end: number): void {
    if (end - first <= PANEL_WIDTH) {
      const { kernels } = execution
      inScratch(kernels, block(a, first, first, n - first, end - first), (panel) => {
        eliminatePanel(kernels, panel, swaps, first)
      })
      report?.(end === n ? 1 : end / n)
      return
    }
    const middle = first + halfOf(end - first)
    const [left, right] = [middle - first, end - middle]
    eliminateColumns(first, middle)
    swapRows(block(a, 0, middle, n, right), swaps, first, middle)
    const u12 = block(a, first, middle, left, right)
    solveTriangular(execution, block(a, first, first, left, left), u12, UNIT_LOWER)
    const l21 = block(a, middle, first, n - middle, left)
    const a22 = block(a, middle, middle, n - middle, right)
    threads = Math.max(threads, multiplyAdd(execution, { alpha: -1, a: plain(l21), b: plain(u12), beta: 1, c: a22 }))
    eliminateColumns(middle, end)
    swapRows(block(a, 0, first, n, left), swaps, middle, end)
  }

  eliminateColumns(0, n)
  return threads
}

/** Left-looking, for a panel whose corner is diagonal entry `first` of the matrix. */
function eliminatePanel(kernels: KernelSet, panel: DenseMatrix, swaps: Int32Array, first: number): void {
  const { dtype, rows, cols, data } = panel
  const localSwaps = swaps.subarray(first, first + cols)
  for (let j = 0; j < cols; j++) {
    const [above, below] = [block(panel, 0, j, j, 1), columnFrom(panel, j, j)]
    if (j > 1) kernels.trsm(block(panel, 0, 0, j, j), above, UNIT_LOWER)
    addVectorProduct(kernels, -1, plain(block(panel, j, 0, rows - j, j)), above, below)
    localSwaps[j] = j + largestEntry(below)
    swapRows(panel, localSwaps, j, j + 1)
    const at = widthOf(dtype) * below.offset
    const [re, im] = [data[at], isComplex(dtype) ? data[at + 1] : 0]
    if (re === 0 && im === 0) throw zeroPivot(first + j)
    if (!Number.isFinite(re) || !Number.isFinite(im)) {
      throw new ChollaError('NON_FINITE', `The entries of U grow too large for ${dtype}. Use qr, which has no growth`)
    }
    divideColumn(columnFrom(panel, j + 1, j), re, im)
  }
  for (let j = 0; j < cols; j++) localSwaps[j] += first
}

/** The row of the first entry with the largest |re| + |im|. */
function largestEntry({ dtype, rows, data, offset }: DenseMatrix): number {
  const complex = isComplex(dtype)
  let row = 0
  for (let i = 0, at = offset, largest = 0; i < rows; i++, at++) {
    const size = complex ? Math.abs(data[2 * at]) + Math.abs(data[2 * at + 1]) : Math.abs(data[at])
    if (size <= largest) continue
    if (Number.isNaN(size)) return i
    largest = size
    row = i
  }
  return row
}

/** Makes the exchanges of steps `first` to `end` − 1 in every column of `a`, in that order or backwards. */
export function swapRows(a: DenseMatrix, swaps: Int32Array, first: number, end: number, backwards = false): void {
  const { data, offset, ld } = a
  const width = widthOf(a.dtype)
  const [start, stop, step] = backwards ? [end - 1, first - 1, -1] : [first, end, 1]
  for (let j = 0; j < a.cols; j++) {
    for (let part = 0; part < width; part++) {
      const top = width * (offset + j * ld) + part
      for (let k = start; k !== stop; k += step) {
        const here = top + width * k
        const there = top + width * swaps[k]
        const held = data[here]
        data[here] = data[there]
        data[there] = held
      }
    }
  }
}

function zeroPivot(index: number): ChollaError {
  return new ChollaError(
    'SINGULAR',
    `The matrix is singular: column ${index} (counting from 0) is zero or a combination of those before it. ` +
      'qr(A).solve(b) gives the least-squares solution of least norm',
    { index },
  )
}
