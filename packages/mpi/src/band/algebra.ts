/** Short names for the few operations on dense blocks that the band solver needs. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { block, notPositiveDefinite, widthOf, zeros } from '@cholla/core/internal'
import { adjointOf, type Execution, multiplyAdd, plain, solveTriangular } from '@cholla/dense/internal'

export class Algebra {
  constructor(readonly execution: Execution) {}

  /** C −= A B */
  subtract(a: DenseMatrix, b: DenseMatrix, c: DenseMatrix): void {
    multiplyAdd(this.execution, { alpha: -1, a: plain(a), b: plain(b), beta: 1, c })
  }

  /** C −= Aᴴ B, by default from zeros. */
  subtractAdjoint(a: DenseMatrix, b: DenseMatrix, c: DenseMatrix = zeros(a.dtype, a.cols, b.cols)): DenseMatrix {
    multiplyAdd(this.execution, { alpha: -1, a: adjointOf(a), b: plain(b), beta: 1, c })
    return c
  }

  /** B = L⁻¹ B, or L⁻ᴴ B. */
  solve(l: DenseMatrix, b: DenseMatrix, operation: 'none' | 'adjoint' = 'none'): DenseMatrix {
    solveTriangular(this.execution, l, b, { side: 'left', triangle: 'lower', operation, unit: false })
    return b
  }
}

export function headOf(x: DenseMatrix, rows: number): DenseMatrix {
  return block(x, 0, 0, rows, x.cols)
}

export function tailOf(x: DenseMatrix, rows: number): DenseMatrix {
  return block(x, x.rows - rows, 0, rows, x.cols)
}

export function adjointCopy(a: DenseMatrix): DenseMatrix {
  const [copy, width] = [zeros(a.dtype, a.cols, a.rows), widthOf(a.dtype)]
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      const [from, to] = [width * (a.offset + i + j * a.ld), width * (j + i * a.cols)]
      copy.data[to] = a.data[from]
      if (width === 2) copy.data[to + 1] = -a.data[from + 1]
    }
  }
  return copy
}

/** Turns the rows upside down, in place. */
export function reverseRows(x: DenseMatrix): DenseMatrix {
  const { rows, cols, data, offset, ld } = x
  const width = widthOf(x.dtype)
  for (let j = 0; j < cols; j++) {
    for (
      let low = width * (offset + j * ld), high = low + width * (rows - 1);
      low < high;
      low += width, high -= width
    ) {
      for (let part = 0; part < width; part++) {
        const kept = data[low + part]
        data[low + part] = data[high + part]
        data[high + part] = kept
      }
    }
  }
  return x
}

/** Factors a block, and reports a pivot that fails by its row in A. */
export function factorBlock(factorization: () => void, rowOf: (pivot: number) => number): void {
  try {
    factorization()
  } catch (error) {
    throw error instanceof ChollaError && error.index !== undefined ? notPositiveDefinite(rowOf(error.index)) : error
  }
}
