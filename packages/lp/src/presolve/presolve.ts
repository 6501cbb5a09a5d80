/**
 * Removes fixed and dominated columns, and rows that are empty, single, redundant or forcing. None of these changes an entry of
 * A or a cost, so the duals come back from the original matrix alone.
 */
import { submatrix, transpose } from '@cholla/sparse'
import type { Model, Range, RealMatrix } from '../model/model.ts'
import { placesWhere } from '../vectors.ts'
import { Queue } from './queue.ts'
import { type Tightening, undoTightenings } from './tightening.ts'

/** Bounds that differ by this part of their size, and of 1, are taken to meet. */
const MEETING = 1e-12

interface Reduction {
  readonly model: Model
  /** The whole of x. */
  primal(x: Float64Array): Float64Array
  /** The duals of all rows, for the original costs or, without them, for a proof of infeasibility. */
  dual(y: Float64Array, cost?: Float64Array): Float64Array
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
  readonly #rowQueue: Queue
  readonly #columnQueue: Queue

  constructor(private readonly original: Model) {
    const { a, rows, columns } = original
    this.#byRows = transpose(a)
    this.#rows = { lower: rows.lower.slice(), upper: rows.upper.slice() }
    this.#columns = { lower: columns.lower.slice(), upper: columns.upper.slice() }
    this.#isRowGone = new Uint8Array(a.rows)
    this.#isColumnGone = new Uint8Array(a.cols)
    this.#moved = new Float64Array(a.rows)
    this.#rowQueue = new Queue(a.rows)
    this.#columnQueue = new Queue(a.cols)
  }

  run(): boolean {
    while (!(this.#rowQueue.isEmpty && this.#columnQueue.isEmpty)) {
      for (const j of this.#columnQueue.drain()) if (!this.#isColumnGone[j] && !this.#visitColumn(j)) return false
      for (const i of this.#rowQueue.drain()) if (!this.#isRowGone[i] && !this.#visitRow(i)) return false
    }
    return true
  }

  reduction(): Reduction {
    const { a, cost, offset } = this.original
    const kept = (isGone: Uint8Array): Int32Array => placesWhere(isGone.length, (k) => !isGone[k])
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
      dual: (y, costs) => undoTightenings(a, this.#tightenings, placed(y, rows, new Float64Array(a.rows)), costs),
    }
  }

  #visitColumn(j: number): boolean {
    const { colPtr, rowIndex, values } = this.original.a
    const { lower, upper } = this.#columns
    const value = lower[j] < upper[j] ? this.#bestValue(j) : lower[j]
    if (value === undefined) return true
    if (!Number.isFinite(value)) return this.original.cost[j] === 0
    lower[j] = value
    this.#isColumnGone[j] = 1
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const i = rowIndex[p]
      this.#rows.lower[i] -= values[p] * value
      this.#rows.upper[i] -= values[p] * value
      this.#moved[i] += Math.abs(values[p] * value)
      this.#rowQueue.add(i)
    }
    return true
  }

  /** Where a variable goes if neither its cost nor any row holds it back. */
  #bestValue(j: number): number | undefined {
    const { a, cost } = this.original
    const { lower, upper } = this.#columns
    let mayFall = cost[j] >= 0
    let mayRise = cost[j] <= 0
    for (let p = a.colPtr[j]; p < a.colPtr[j + 1] && (mayFall || mayRise); p++) {
      const i = a.rowIndex[p]
      if (this.#isRowGone[i]) continue
      const hasFloor = this.#rows.lower[i] > -Infinity
      const hasCeiling = this.#rows.upper[i] < Infinity
      if (a.values[p] > 0 ? hasFloor : hasCeiling) mayFall = false
      if (a.values[p] > 0 ? hasCeiling : hasFloor) mayRise = false
    }
    if (mayFall && mayRise) return Math.max(lower[j], Math.min(upper[j], 0))
    return mayFall ? lower[j] : mayRise ? upper[j] : undefined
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
