/** One cycle of Saad and Schultz's GMRES, with modified Gram-Schmidt and M⁻¹ on the right. */
import type { Complex } from '@cholla/core'
import { conjugate, negative, ONE, plusMultiple, substituteBack, times } from '../scalars.ts'
import { axpy, divide, dot, norm } from '../vectors.ts'
import type { StopReason } from './interface.ts'
import type { Run } from './run.ts'

export function generalizedResidual(run: Run, restart: number): StopReason | undefined {
  const { a, m, r, d, width } = run
  const z = run.take()
  const basis = [r]
  const small = new Projection()
  let isSingular = false
  for (let k = 0; k < Math.min(restart, a.rows); k++) {
    const w = run.take()
    m.apply(basis[k], z)
    a.apply(z, w)
    const column = basis.map((v) => {
      const h = dot(v, w, width)
      axpy(negative(h), v, w)
      return h
    })
    const below = norm(w)
    isSingular = !small.append(column, below)
    if (isSingular || !run.step(small.residuals[k + 1], false)) break
    divide(w, below)
    basis.push(w)
  }
  z.fill(0)
  for (const [k, y] of small.solve().entries()) axpy(y, basis[k], z)
  m.apply(z, d)
  return isSingular ? 'breakdown' : undefined
}

/** min ‖e₁ − H y‖, kept triangular by rotations [c̄ s; −s c] as H grows. */
class Projection {
  /** The minimum with each number of columns. */
  readonly residuals: number[] = [1]
  readonly #columns: Complex[][] = []
  readonly #rotations: { c: Complex; s: number }[] = []
  readonly #target: Complex[] = [ONE]
  #size = 0

  /** Refuses a column that is not finite or depends on the others. */
  append(column: Complex[], below: number): boolean {
    const k = column.length - 1
    for (let i = 0; i < k; i++) this.#rotate(column, i)
    const { re, im } = column[k]
    const pivot = Math.hypot(re, im, below)
    if (!(pivot > 0 && pivot < Infinity)) return false
    column[k] = { re: pivot, im: 0 }
    this.#size = Math.max(this.#size, pivot)
    this.#columns.push(column)
    this.#rotations.push({ c: { re: re / pivot, im: im / pivot }, s: below / pivot })
    this.#target.push({ re: 0, im: 0 })
    this.#rotate(this.#target, k)
    this.residuals.push((this.residuals[k] * below) / pivot)
    return true
  }

  /** If H is nearly singular, its last columns add more rounding, about ε ‖H‖ ‖y‖, than they remove. They are left out. */
  solve(): Complex[] {
    let best: Complex[] = []
    let least = Infinity
    for (let k = this.#columns.length; k > 0 && this.residuals[k] < least; k--) {
      const y = substituteBack(this.#columns, this.#target.slice(0, k), 0, k)
      const size = y.reduce((sum, { re, im }) => Math.hypot(sum, re, im), 0)
      const bound = this.residuals[k] + Number.EPSILON * this.#size * size
      if (bound < least) [best, least] = [y, bound]
    }
    return best
  }

  #rotate(column: Complex[], i: number): void {
    const { c, s } = this.#rotations[i]
    const upper = column[i]
    column[i] = plusMultiple(times(conjugate(c), upper), s, column[i + 1])
    column[i + 1] = plusMultiple(times(c, column[i + 1]), -s, upper)
  }
}
