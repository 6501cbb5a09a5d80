/** Takes down the pivots of the scaled kernel, and stops at one that is zero or has grown too much. */
import type { DenseMatrix } from '@cholla/core'
import { tooMuchGrowth, zeroPivot } from '../errors.ts'
import type { Settings } from '../options.ts'
import { append, closePivot, reserve, type Stretch, type Triangles } from './triangles.ts'

/** Eliminated columns with the rows of U that belong to them, and the numbers in A of all their rows and columns. */
interface Eliminated {
  /** Its first `count` columns hold L, and its first `count` rows U. */
  readonly panel: DenseMatrix
  /** The rest of those rows of U, transposed. */
  readonly beyond?: DenseMatrix
  readonly count: number
  readonly rows: Int32Array
  readonly columns: Int32Array
}

export class Recorder {
  #largest: number

  /** `size` is the largest real or imaginary part in the kernel. */
  constructor(
    readonly triangles: Triangles,
    readonly settings: Settings,
    readonly size: number,
  ) {
    this.#largest = size
  }

  get growthFactor(): number {
    return this.#largest / this.size
  }

  reserve(entries: number): void {
    reserve(this.triangles, entries, this.settings)
  }

  /** The pivot is the entry of `upper` just before its first. `more` continues the row of U. */
  pivot(row: number, column: number, lower: Stretch, upper: Stretch, more?: Stretch): void {
    const { triangles, settings } = this
    const below = append(triangles, triangles.lower, lower)
    const beside = append(triangles, triangles.upper, upper)
    const further = more ? append(triangles, triangles.upper, more) : 0
    const size = closePivot(triangles, row, column, upper.data, upper.from - upper.stride)
    if (size === 0) throw zeroPivot(column, settings.dropTolerance)
    this.#largest = Math.max(this.#largest, size, size * below, beside, further)
    const growth = this.growthFactor
    if (!(growth <= settings.growthLimit) || growth === Infinity) throw tooMuchGrowth(growth, settings.growthLimit)
  }

  block({ panel, beyond, count, rows, columns }: Eliminated): void {
    const { data, offset, ld, cols } = panel
    for (let k = 0, at = offset; k < count; k++, at += ld + 1) {
      this.pivot(
        rows[k],
        columns[k],
        { data, from: at + 1, stride: 1, ids: rows, first: k + 1, end: panel.rows },
        { data, from: at + ld, stride: ld, ids: columns, first: k + 1, end: cols },
        beyond && { data, from: beyond.offset + k * beyond.ld, stride: 1, ids: columns, first: cols, end: panel.rows },
      )
    }
  }
}
