import type { DenseMatrix } from '@cholla/core'
import { firstAtLeast, isComplex } from '@cholla/core/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { pivotCount, rowCount } from '@cholla/symbolic/internal'
import type { Panels } from '../storage/panels.ts'

/** Collects blocks of the inverse from the panels that hold their columns. */
export class Gatherer {
  /** The rows and columns of a block, and where each row lies in the panel that is being read. */
  readonly #rows = new Int32Array(LEAF_SIZE)
  readonly #columns = new Int32Array(LEAF_SIZE)
  readonly #positions = new Int32Array(LEAF_SIZE)

  constructor(private readonly z: Panels) {}

  /** Fills a compact `target` with the block of front f at (row, col), which lies below the diagonal or on it. */
  gather(f: number, row: number, col: number, target: DenseMatrix): void {
    const { fronts, layout } = this.z
    const columns = this.#list(f, col, target.cols, this.#columns)
    const isDiagonal = row === col
    this.#list(f, row, target.rows, this.#rows)
    for (let j = 0, owner = f; j < target.cols; ) {
      owner = firstAtLeast(fronts.firstColumn, owner, fronts.count, columns[j] + 1) - 1
      const [first, end, height] = [fronts.firstColumn[owner], fronts.firstColumn[owner + 1], rowCount(fronts, owner)]
      this.#locate(owner, isDiagonal ? j : 0, target.rows)
      for (; j < target.cols && columns[j] < end; j++) {
        this.#copyColumn(layout.panelAt[owner] + (columns[j] - first) * height, j, isDiagonal, target)
      }
    }
  }

  #list(f: number, start: number, count: number, into: Int32Array): Int32Array {
    const { fronts } = this.z
    const pivots = pivotCount(fronts, f)
    for (let k = 0, i = start; k < count; k++, i++) {
      into[k] = i < pivots ? fronts.firstColumn[f] + i : fronts.boundary[fronts.boundaryPtr[f] + i - pivots]
    }
    return into
  }

  #locate(owner: number, start: number, count: number): void {
    const { firstColumn, boundaryPtr, boundary } = this.z.fronts
    const first = firstColumn[owner]
    const end = firstColumn[owner + 1]
    const shift = end - first - boundaryPtr[owner]
    for (let k = start, at = boundaryPtr[owner]; k < count; k++) {
      const row = this.#rows[k]
      if (row < end) this.#positions[k] = row - first
      else {
        if (boundary[at] !== row) at = firstAtLeast(boundary, at, boundaryPtr[owner + 1], row)
        this.#positions[k] = shift + at++
      }
    }
  }

  /** In a diagonal block, it fills row j too. */
  #copyColumn(from: number, j: number, isDiagonal: boolean, { dtype, rows, data, offset }: DenseMatrix): void {
    const source = this.z.data
    const positions = this.#positions
    const column = offset + j * rows
    if (isComplex(dtype)) {
      for (let i = isDiagonal ? j : 0; i < rows; i++) {
        const re = source[2 * (from + positions[i])]
        const im = source[2 * (from + positions[i]) + 1]
        data[2 * (column + i)] = re
        data[2 * (column + i) + 1] = im
        if (!isDiagonal) continue
        data[2 * (offset + j + i * rows)] = re
        data[2 * (offset + j + i * rows) + 1] = -im
      }
    } else if (isDiagonal) {
      for (let i = j; i < rows; i++) data[offset + j + i * rows] = data[column + i] = source[from + positions[i]]
    } else for (let i = 0; i < rows; i++) data[column + i] = source[from + positions[i]]
  }
}
