/** One step of Gaussian elimination on the active matrix. */
import { view } from '@cholla/core/internal'
import { divideColumn } from '@cholla/dense/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import type { Kernel } from '../prepare/kernel.ts'
import type { ScaledKernel } from '../prepare/scaling.ts'
import type { Recorder } from '../triangles/recorder.ts'
import type { Active } from './active.ts'

export class Elimination {
  /** The rows of the pivot's column, as the kernel and as A number them, and their multipliers. */
  private readonly rows: Int32Array
  private readonly rowsInA: Int32Array
  private readonly multipliers: Float64Array
  /** The pivot, and then the rest of its row. */
  private readonly columnsInA: Int32Array
  private readonly pivotRow: Float64Array
  /** For each row, its place among `rows` plus one, or 0. */
  private readonly placeOf: Int32Array
  /** For each place, whether the column that is being updated has that row. */
  private readonly isPresent: Uint8Array
  private height = 0

  constructor(
    private readonly active: Active,
    private readonly kernel: Kernel,
    private readonly scales: ScaledKernel,
    private readonly recorder: Recorder,
  ) {
    const { order, columns } = active
    this.rows = allocateIndices(order)
    this.rowsInA = allocateIndices(order)
    this.multipliers = new Float64Array(columns.width * order)
    this.columnsInA = allocateIndices(order)
    this.pivotRow = new Float64Array(columns.width * order)
    this.placeOf = allocateIndices(order)
    this.isPresent = new Uint8Array(order)
  }

  eliminate(row: number, column: number): void {
    const { active, kernel, rows } = this
    this.takeColumn(row, column)
    const length = active.rows.length[row]
    for (let k = 0; k < length; k++) {
      const j = active.rows.index[active.rows.start[row] + k]
      this.columnsInA[k] = kernel.columns[j]
      this.takeEntry(j, active.columns.find(j, row), k + 1)
      if (this.height > 0) this.update(j, k + 1)
      active.markChanged(j)
    }
    for (let k = 0; k < this.height; k++) {
      this.placeOf[rows[k]] = 0
      active.rowBuckets.move(rows[k], active.rows.length[rows[k]])
    }
    active.rows.length[row] = 0
    active.rowBuckets.remove(row)
    active.order--
    this.recorder.reserve(Math.max(this.height, length))
    this.recorder.pivot(
      kernel.rows[row],
      kernel.columns[column],
      { data: this.multipliers, from: 0, stride: 1, ids: this.rowsInA, first: 0, end: this.height },
      { data: this.pivotRow, from: 1, stride: 1, ids: this.columnsInA, first: 0, end: length },
    )
  }

  /** Removes the pivot's column, and divides it by the pivot. */
  private takeColumn(row: number, column: number): void {
    const { active, multipliers, pivotRow } = this
    const { columns, rows } = active
    const { start, length, index, values, width } = columns
    for (let at = start[column], end = at + length[column]; at < end; at++) {
      rows.remove(index[at], rows.find(index[at], column))
      active.work += rows.length[index[at]] >> 2
    }
    this.takeEntry(column, columns.find(column, row), 0)
    this.height = length[column]
    for (let k = 0, at = start[column]; k < this.height; k++, at++) {
      this.rows[k] = index[at]
      this.rowsInA[k] = this.kernel.rows[index[at]]
      this.placeOf[index[at]] = k + 1
    }
    for (let k = 0; k < width * this.height; k++) multipliers[k] = values[width * start[column] + k]
    const dtype = width === 2 ? 'complex128' : 'float64'
    divideColumn(view(dtype, this.height, 1, multipliers), pivotRow[0], width === 2 ? pivotRow[1] : 0)
    active.entries -= this.height
    length[column] = 0
    active.columnBuckets.remove(column)
  }

  /** Moves an entry of column j to `pivotRow`. */
  private takeEntry(j: number, at: number, place: number): void {
    const { columns } = this.active
    const { values, width } = columns
    for (let part = 0; part < width; part++) this.pivotRow[width * place + part] = values[width * at + part]
    columns.remove(j, at)
    this.active.entries--
  }

  /** Column j −= multipliers × its entry in the pivot's row. */
  private update(j: number, place: number): void {
    const { active, multipliers, placeOf, isPresent, pivotRow, height } = this
    const { start, length, index, values, width } = active.columns
    const re = pivotRow[width * place]
    const im = width === 2 ? pivotRow[2 * place + 1] : 0
    let missing = height
    for (let at = start[j], end = at + length[j]; at < end; at++) {
      const k = placeOf[index[at]] - 1
      if (k < 0) continue
      isPresent[k] = 1
      missing--
      if (width === 1) values[at] -= multipliers[k] * re
      else {
        values[2 * at] -= multipliers[2 * k] * re - multipliers[2 * k + 1] * im
        values[2 * at + 1] -= multipliers[2 * k] * im + multipliers[2 * k + 1] * re
      }
    }
    active.work += length[j] + height
    active.columns.widen(j, missing)
    for (let k = 0; k < height; k++) {
      if (isPresent[k]) isPresent[k] = 0
      else if (width === 1) this.fill(this.rows[k], j, -multipliers[k] * re, 0)
      else {
        const a = multipliers[2 * k]
        const b = multipliers[2 * k + 1]
        this.fill(this.rows[k], j, b * im - a * re, -a * im - b * re)
      }
    }
  }

  private fill(i: number, j: number, re: number, im: number): void {
    const { dropTolerance } = this.recorder.settings
    const { rowScale, columnScale } = this.scales
    const isDropped = dropTolerance > 0 && Math.hypot(re, im) / columnScale[j] / rowScale[i] < dropTolerance
    if (!isDropped && (re !== 0 || im !== 0)) this.active.insert(i, j, re, im)
  }
}
