import { widthOf } from '@cholla/core/internal'
import { rowCount } from '@cholla/symbolic/internal'
import { type Factors, numberingOf } from '../storage/numbering.ts'
import { type BlockColumn, blockColumnsOf, listRows, longestFront } from '../storage/panels.ts'
import { treeOf } from '../storage/tree.ts'

/** Copies a Cholesky factor into the zeros of a larger pattern, whose fronts and order of elimination may differ. */
export function transfer(source: Factors, target: Factors): void {
  const { dtype, fronts, data } = source.panels
  const width = widthOf(dtype)
  const { pivotOf } = numberingOf(target)
  const home = new Home(target)
  const rows = new Int32Array(longestFront(fronts))
  for (let f = 0; f < fronts.count; f++) {
    listRows(fronts, f, rows)
    for (let i = 0; i < rowCount(fronts, f); i++) rows[i] = pivotOf[source.order[rows[i]]]
    for (const pieces of blockColumnsOf(source.panels, f)) {
      const { col, matrix: diagonal } = pieces[0]
      for (let j = 0; j < diagonal.cols; j++) {
        home.moveTo(rows[col + j])
        for (const { row, matrix } of pieces) {
          for (let i = matrix === diagonal ? j : 0; i < matrix.rows; i++) {
            const from = width * (matrix.offset + i + j * matrix.ld)
            // The zeros that a supernode adds need have no place in the new one.
            if (data[from] === 0 && data[from + width - 1] === 0) continue
            const to = width * home.addressOf(rows[row + i])
            for (let part = 0; part < width; part++) target.panels.data[to + part] = data[from + part]
          }
        }
      }
    }
  }
}

/** Finds the entries of one column of a factor at a time. Successive columns mostly share a block column. */
class Home {
  readonly #rows: Int32Array
  /** For each row of the block column: its address in the first column, and the step to the next. */
  readonly #address: Float64Array
  readonly #step: Int32Array
  #first = 0
  #end = 0
  #column = 0

  constructor(private readonly factors: Factors) {
    this.#rows = new Int32Array(longestFront(factors.panels.fronts))
    this.#address = new Float64Array(factors.order.length)
    this.#step = new Int32Array(factors.order.length)
  }

  moveTo(column: number): void {
    if (column < this.#first || column >= this.#end) this.#load(column)
    this.#column = column - this.#first
  }

  addressOf(row: number): number {
    return this.#address[row] + this.#column * this.#step[row]
  }

  #load(column: number): void {
    const { panels } = this.factors
    const f = treeOf(panels.fronts).ownerOf(column)
    const start = panels.fronts.firstColumn[f]
    const pieces = [...blockColumnsOf(panels, f)].find(
      ([{ col, matrix }]) => start + col + matrix.cols > column,
    ) as BlockColumn
    listRows(panels.fronts, f, this.#rows)
    this.#first = start + pieces[0].col
    this.#end = this.#first + pieces[0].matrix.cols
    for (const { row, matrix } of pieces) {
      for (let i = 0; i < matrix.rows; i++) {
        this.#address[this.#rows[row + i]] = matrix.offset + i
        this.#step[this.#rows[row + i]] = matrix.ld
      }
    }
  }
}
