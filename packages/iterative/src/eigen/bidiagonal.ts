/** Golub-Kahan bidiagonalisation with Baglama and Reichel's thick restart: A V = U B and Aᴴ U = V Bᵀ + v bᵀ. */
import { block, copyOf } from '@cholla/core/internal'
import type { Products } from '../products.ts'
import { real } from '../scalars.ts'
import type { Basis } from './basis.ts'
import { ascending, type Columns, columnOf, newColumns, pickColumns } from './columns.ts'
import type { Goal, Process, Ritz } from './search.ts'
import { singularValues } from './symmetric.ts'

export class Bidiagonal implements Process {
  readonly isSquared = true
  logLengths = 0
  readonly #left: Basis
  readonly #right: Basis
  readonly #a: Products
  readonly #goal: Goal
  #locked = 0
  #kept = 0
  /** The singular values and vectors of B, and bᵀ times the left ones. */
  #form!: { values: number[]; spike: number[]; u: Columns; v: Columns }

  /** A has at least as many rows as columns, so that AᴴA has no zero eigenvalue that is not a singular value. */
  constructor(left: Basis, right: Basis, a: Products, goal: Goal) {
    this.#left = left
    this.#right = right
    this.#a = a
    this.#goal = goal
  }

  start(): boolean {
    this.#kept = this.logLengths = 0
    return this.#right.addRandom()
  }

  extend(size: number): Ritz[] {
    const [left, right, locked, kept] = [this.#left, this.#right, this.#locked, this.#kept]
    const m = Math.min(size, right.rows - locked)
    const b = newColumns(1, m, m + 1)
    left.reserve(locked + m)
    right.reserve(locked + m + 1)
    for (let i = 0; i < kept; i++) {
      columnOf(b, i)[i] = this.#form.values[i]
      columnOf(b, kept)[i] = this.#form.spike[i]
    }
    for (let j = kept; j < m; j++) {
      this.#a.apply(right.column(locked + j), left.work)
      const alpha = left.add(1)
      this.#a.applyAdjoint(left.column(locked + j), right.work)
      const beta = right.add(1)
      columnOf(b, j)[j] = alpha
      columnOf(b, j + 1)[j] = beta
      this.logLengths += Math.log(alpha * beta)
    }
    const { values, u, v } = singularValues(copyOf(block(b, 0, 0, m, m)))
    const order = ascending(values.map((value) => this.#goal.rank(real(value))))
    const spike = order.map((j) => columnOf(b, m)[m - 1] * columnOf(u, j)[m - 1])
    this.#form = { values: order.map((j) => values[j]), spike, u: pickColumns(u, order), v: pickColumns(v, order) }
    return order.map((j, k) => ({ ...real(values[j]), error: Math.abs(spike[k]) }))
  }

  restart(count: number): void {
    this.#left.rotate(this.#locked, this.#form.u, count)
    this.#right.rotate(this.#locked, this.#form.v, count)
    this.#kept = count
  }

  lock(count: number): void {
    this.restart(count)
    this.#right.size = this.#locked += count
  }
}
