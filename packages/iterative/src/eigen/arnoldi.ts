/**
 * Stewart's Krylov-Schur method: OP V = V H + v bᴴ, where a restart keeps the leading part of the Schur form of H.
 * For a self-adjoint operator H is real and symmetric, and this is Wu and Simon's thick-restart Lanczos method.
 */
import type { Complex } from '@cholla/core'
import { block, copyInto, copyOf } from '@cholla/core/internal'
import type { Apply } from '../products.ts'
import { magnitude, real } from '../scalars.ts'
import type { Basis } from './basis.ts'
import { ascending, type Columns, columnOf, entryOf, newColumns, pickColumns, product } from './columns.ts'
import { type Schur, schur } from './schur.ts'
import type { Goal, Process, Ritz } from './search.ts'
import { symmetricEigen } from './symmetric.ts'

export class Arnoldi implements Process {
  readonly isSquared = false
  logLengths = 0
  readonly #basis: Basis
  readonly #apply: Apply
  readonly #goal: Goal
  readonly #isHermitian: boolean
  #locked = 0
  #kept = 0
  /** The Schur form of H, and bᴴ Q. */
  #form!: Schur & { readonly spike: Columns }

  /** Unless the operator is self-adjoint in the metric of `basis`, that must be complex. */
  constructor(basis: Basis, apply: Apply, goal: Goal, isHermitian: boolean) {
    this.#basis = basis
    this.#apply = apply
    this.#goal = goal
    this.#isHermitian = isHermitian
  }

  start(): boolean {
    this.#kept = this.logLengths = 0
    return this.#basis.addRandom()
  }

  extend(size: number): Ritz[] {
    const [basis, locked, kept] = [this.#basis, this.#locked, this.#kept]
    const width = this.#isHermitian ? 1 : 2
    const most = Math.min(size, basis.rows - locked)
    const h = newColumns(width, most + 1, most)
    basis.reserve(locked + most + 1)
    if (kept > 0) {
      copyInto(block(this.#form.t, 0, 0, kept, kept), block(h, 0, 0, kept, kept))
      copyInto(block(this.#form.spike, 0, 0, 1, kept), block(h, kept, 0, 1, kept))
    }
    let m = kept
    for (; m < most && locked + m < basis.size; m++) {
      this.#apply(basis.column(locked + m), basis.work)
      const length = basis.add(this.#isHermitian ? 2 : 0)
      const column = columnOf(h, m)
      if (this.#isHermitian) {
        for (let i = 0; i < m; i++) column[i] = h.data[m + i * h.ld]
        column[m] = basis.coefficients[basis.width * (locked + m)]
      } else column.set(basis.coefficients.subarray(2 * locked))
      column[width * (m + 1)] = length
      this.logLengths += Math.log(length)
    }
    const { q, t } = (this.#isHermitian ? diagonalForm : schur)(copyOf(block(h, 0, 0, m, m)), this.#goal.rank)
    const spike = product(block(h, m, 0, 1, m), q)
    this.#form = { q, t, spike }
    const at = (a: Columns, i: number, j: number): Complex =>
      this.#isHermitian ? real(a.data[i + j * a.ld]) : entryOf(a, i, j)
    return Array.from({ length: m }, (_, j) => ({ ...at(t, j, j), error: magnitude(at(spike, 0, j)) }))
  }

  restart(count: number): void {
    this.#basis.rotate(this.#locked, this.#form.q, count)
    this.#kept = count
  }

  lock(count: number): void {
    const basis = this.#basis
    this.restart(count)
    basis.size = this.#locked
    this.#locked += count
    // One more solve clears a vector of what the metric cannot see, and of the rounding that larger θ left in it.
    while (this.#goal.inverse?.isHermitian && basis.size < this.#locked) {
      const { size } = basis
      this.#apply(basis.column(size), basis.work)
      basis.add()
      if (basis.size === size) basis.size++
    }
    basis.size = this.#locked
  }
}

function diagonalForm(h: Columns, rank: Goal['rank']): Schur {
  const { values, q } = symmetricEigen(h)
  const order = ascending(values.map((value) => rank(real(value))))
  const t = newColumns(1, h.rows, h.rows)
  for (const [k, j] of order.entries()) columnOf(t, k)[k] = values[j]
  return { q: pickColumns(q, order), t }
}
