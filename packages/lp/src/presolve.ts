/**
 * Removes fixed and empty columns, and rows that are empty, single, redundant or forcing. None of these changes an entry of
 * A or a cost, so the duals come back from the original matrix alone.
 */
import { submatrix, transpose } from '@cholla/sparse'
import type { Model, Range, RealMatrix } from './model.ts'

/** Bounds that differ by this part of their size, and of 1, are taken to meet. */
const MEETING = 1e-12

export interface Reduction {
  readonly model: Model
  /** The whole of x. */
  primal(x: Float64Array): Float64Array
  /** The duals of all rows, for the original costs or, without them, for a proof of infeasibility. */
  dual(y: Float64Array, cost?: Float64Array): Float64Array
}

/** A removed row that gave `columns` new bounds. It takes over the reduced costs that press against those. */
interface Tightening {
  readonly row: number
  readonly columns: { readonly j: number; readonly entry: number; readonly side: 1 | -1 }[]
}

/** Undefined if the problem seems to have no optimum. */
export function presolve(original: Model): Reduction | undefined {
  const presolver = new Presolver(original)
  return presolver.run() ? presolver.reduction() : undefined
}

export function unreduced(model: Model): Reduction {
  return { model, primal: (x) => x, dual: (y) => y }
}

class Presolver {
  readonly #byRows: RealMatrix
  readonly #rows: Range
  readonly #columns: Range
  readonly #isRowGone: Uint8Array
  readonly #isColumnGone: Uint8Array
  /** For each row, the sizes of all that has been moved to its bounds. */
  readonly #moved: Float64Array
  readonly #tightenings: Tightening[] = []
  readonly #rowQueue: Set<number>
  readonly #columnQueue: Set<number>

  constructor(private readonly original: Model) {
    const { a, rows, columns } = original
    this.#byRows = transpose(a)
    this.#rows = { lower: rows.lower.slice(), upper: rows.upper.slice() }
    this.#columns = { lower: columns.lower.slice(), upper: columns.upper.slice() }
    this.#isRowGone = new Uint8Array(a.rows)
    this.#isColumnGone = new Uint8Array(a.cols)
    this.#moved = new Float64Array(a.rows)
    this.#rowQueue = new Set(rows.lower.keys())
    this.#columnQueue = new Set(columns.lower.keys())
  }

  run(): boolean {
    while (this.#rowQueue.size + this.#columnQueue.size > 0) {
      for (const j of this.#columnQueue) if (!this.#isColumnGone[j] && !this.#visitColumn(j)) return false
      this.#columnQueue.clear()
      for (const i of this.#rowQueue) if (!this.#isRowGone[i] && !this.#visitRow(i)) return false
      this.#rowQueue.clear()
    }
    return true
  }

  reduction(): Reduction {
    const { a, cost, offset } = this.original
    const kept = (isGone: Uint8Array): Int32Array => Int32Array.from(isGone.keys()).filter((k) => !isGone[k])
    const [rows, columns] = [kept(this.#isRowGone), kept(this.#isColumnGone)]
    const rangeOf = ({ lower, upper }: Range, places: Int32Array): Range => ({
      lower: picked(lower, places),
      upper: picked(upper, places),
    })
    const fixed = this.#columns.lower
    return {
      model: {
        a: submatrix(a, rows, columns),
        cost: picked(cost, columns),
        offset: cost.reduce((sum, c, j) => (this.#isColumnGone[j] ? sum + c * fixed[j] : sum), offset),
        rows: rangeOf(this.#rows, rows),
        columns: rangeOf(this.#columns, columns),
      },
      primal: (x) => placed(x, columns, fixed.slice()),
      dual: (y, costs) => this.#restoreDuals(placed(y, rows, new Float64Array(a.rows)), costs),
    }
  }

  #visitColumn(j: number): boolean {
    const { a, cost } = this.original
    const { lower, upper } = this.#columns
    const rows = a.rowIndex.subarray(a.colPtr[j], a.colPtr[j + 1])
    if (lower[j] < upper[j]) {
      if (rows.some((i) => !this.#isRowGone[i])) return true
      const best = cost[j] === 0 ? Math.max(lower[j], Math.min(upper[j], 0)) : cost[j] > 0 ? lower[j] : upper[j]
      if (!Number.isFinite(best)) return false
      lower[j] = best
    }
    this.#isColumnGone[j] = 1
    rows.forEach((i, k) => {
      const term = a.values[a.colPtr[j] + k] * lower[j]
      this.#rows.lower[i] -= term
      this.#rows.upper[i] -= term
      this.#moved[i] += Math.abs(term)
      this.#rowQueue.add(i)
    })
    return true
  }

  #visitRow(i: number): boolean {
    const { colPtr, rowIndex, values } = this.#byRows
    const { lower, upper } = this.#columns
    let [least, most, count] = [0, 0, 0]
    for (let p = colPtr[i]; p < colPtr[i + 1]; p++) {
      const j = rowIndex[p]
      if (this.#isColumnGone[j]) continue
      least += values[p] * (values[p] > 0 ? lower[j] : upper[j])
      most += values[p] * (values[p] > 0 ? upper[j] : lower[j])
      count++
    }
    const [from, to] = [this.#rows.lower[i], this.#rows.upper[i]]
    const margin = (bound: number): number =>
      Number.isFinite(bound) ? MEETING * (1 + this.#moved[i] + Math.abs(bound)) : 0
    if (least > to + margin(to) || most < from - margin(from)) return false
    if (least >= from - margin(from) && most <= to + margin(to)) this.#removeRow(i, () => [-Infinity, Infinity])
    else if (least >= to - margin(to))
      this.#removeRow(i, (j, entry) => (entry > 0 ? [-Infinity, lower[j]] : [upper[j], Infinity]))
    else if (most <= from + margin(from))
      this.#removeRow(i, (j, entry) => (entry > 0 ? [upper[j], Infinity] : [-Infinity, lower[j]]))
    else if (count === 1)
      this.#removeRow(i, (_, entry) => (entry > 0 ? [from / entry, to / entry] : [to / entry, from / entry]))
    return true
  }

  /** `implied` gives the bounds that take the row's place, for each of its columns. */
  #removeRow(i: number, implied: (j: number, entry: number) => [number, number]): void {
    const { colPtr, rowIndex, values } = this.#byRows
    const { lower, upper } = this.#columns
    const columns: Tightening['columns'] = []
    for (let p = colPtr[i]; p < colPtr[i + 1]; p++) {
      const [j, entry] = [rowIndex[p], values[p]]
      if (this.#isColumnGone[j]) continue
      const [from, to] = implied(j, entry)
      if (from > lower[j]) columns.push({ j, entry, side: 1 })
      if (to < upper[j]) columns.push({ j, entry, side: -1 })
      lower[j] = Math.max(lower[j], Math.min(from, upper[j]))
      upper[j] = Math.min(upper[j], Math.max(to, lower[j]))
      this.#columnQueue.add(j)
    }
    this.#isRowGone[i] = 1
    if (columns.length > 0) this.#tightenings.push({ row: i, columns })
  }

  #restoreDuals(y: Float64Array, cost: Float64Array | undefined): Float64Array {
    const { colPtr, rowIndex, values } = this.original.a
    for (const { row, columns } of this.#tightenings.slice().reverse()) {
      let dual = 0
      for (const { j, entry, side } of columns) {
        let reduced = cost?.[j] ?? 0
        for (let p = colPtr[j]; p < colPtr[j + 1]; p++) reduced -= values[p] * y[rowIndex[p]]
        if (side * reduced > 0 && Math.abs(reduced / entry) > Math.abs(dual)) dual = reduced / entry
      }
      y[row] = dual
    }
    return y
  }
}

function picked(values: Float64Array, places: Int32Array): Float64Array {
  const part = new Float64Array(places.length)
  for (let k = 0; k < places.length; k++) part[k] = values[places[k]]
  return part
}

function placed(part: Float64Array, places: Int32Array, whole: Float64Array): Float64Array {
  for (let k = 0; k < places.length; k++) whole[places[k]] = part[k]
  return whole
}
