/** Passes bounds from row to row in search of a contradiction. That costs less than an iteration, and often finds a modeller's mistake. */
import { transpose } from '@cholla/sparse'
import type { Model, RealMatrix } from '../model/model.ts'
import { Queue } from './queue.ts'
import { type Tightening, undoTightenings } from './tightening.ts'

/** It gives up once it has read A this many times. */
const SWEEPS = 4

/** A new bound must cut off this part of the old range, or of its own size if the range is open. */
const WORTHWHILE = 0.05

/** A contradiction must pass this part of the terms of its row. */
const CLEAR = 1e-6

/** Weights for the rows that may prove the model infeasible. */
export function contradictionIn(model: Model): Float64Array | undefined {
  const propagation = new Propagation(model)
  const { a } = model
  while (!propagation.queue.isEmpty && propagation.work < SWEEPS * a.rowIndex.length) {
    for (const i of propagation.queue.drain()) {
      const side = propagation.visit(i)
      if (side === 0) continue
      const y = new Float64Array(a.rows).fill(side, i, i + 1)
      return undoTightenings(a, propagation.tightenings, y)
    }
  }
  return undefined
}

class Propagation {
  readonly tightenings: Tightening[] = []
  readonly queue: Queue
  work = 0
  readonly #byRows: RealMatrix
  readonly #lower: Float64Array
  readonly #upper: Float64Array

  constructor(private readonly model: Model) {
    this.#byRows = transpose(model.a)
    this.#lower = model.columns.lower.slice()
    this.#upper = model.columns.upper.slice()
    this.queue = new Queue(model.a.rows)
  }

  /** 1 if row i cannot reach its lower bound, −1 if it cannot keep its upper one, and else 0. */
  visit(i: number): number {
    const { lower, upper } = this.model.rows
    this.work += this.#byRows.colPtr[i + 1] - this.#byRows.colPtr[i]
    if (lower[i] > -Infinity && !this.#enforce(i, 1, lower[i])) return 1
    if (upper[i] < Infinity && !this.#enforce(i, -1, -upper[i])) return -1
    return 0
  }

  /** Tightens the bounds by `sign` A(i, :) x ≥ `limit`. False if they rule that out. */
  #enforce(i: number, sign: number, limit: number): boolean {
    const { colPtr, rowIndex, values } = this.#byRows
    const lower = this.#lower
    const upper = this.#upper
    let room = -limit
    let size = 1 + Math.abs(limit)
    let open = -1
    for (let p = colPtr[i]; p < colPtr[i + 1]; p++) {
      const term = sign * values[p] * (sign * values[p] > 0 ? upper[rowIndex[p]] : lower[rowIndex[p]])
      if (term < Infinity) {
        room += term
        size += Math.abs(term)
      } else if (open < 0) open = p
      else return true
    }
    if (open >= 0) this.#tighten(i, open, sign, -room / (sign * values[open]))
    else if (room < -CLEAR * size) return false
    for (let p = colPtr[i]; open < 0 && p < colPtr[i + 1]; p++) {
      const entry = sign * values[p]
      this.#tighten(i, p, sign, (entry > 0 ? upper[rowIndex[p]] : lower[rowIndex[p]]) - Math.max(0, room) / entry)
    }
    return true
  }

  #tighten(row: number, p: number, sign: number, bound: number): void {
    const { colPtr, rowIndex } = this.model.a
    const j = this.#byRows.rowIndex[p]
    const entry = this.#byRows.values[p]
    const side = sign * entry > 0 ? 1 : -1
    const bounds = side > 0 ? this.#lower : this.#upper
    const range = this.#upper[j] - this.#lower[j]
    if (!(side * (bound - bounds[j]) > WORTHWHILE * (range < Infinity ? range : Math.abs(bound)))) return
    bounds[j] = bound
    this.tightenings.push({ row, columns: [{ j, entry, side }] })
    for (let q = colPtr[j]; q < colPtr[j + 1]; q++) if (rowIndex[q] !== row) this.queue.add(rowIndex[q])
  }
}
