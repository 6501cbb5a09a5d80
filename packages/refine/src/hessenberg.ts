/** The small least-squares problem of GMRES, min ‖e₁ − H y‖₂, kept triangular by Givens rotations as H grows. */
import type { Complex } from '@cholla/core'

const ZERO: Complex = { re: 0, im: 0 }

/** The unitary matrix [c̄ s; −s c], whose s is real. */
interface Rotation {
  readonly c: Complex
  readonly s: number
}

export class Hessenberg {
  readonly #rotations: Rotation[] = []
  /** The columns of the triangle, whose diagonal is real and positive. */
  readonly #columns: Complex[][] = []
  /** The rotated e₁. */
  readonly #target: Complex[] = [{ re: 1, im: 0 }]

  /** The least value of ‖e₁ − H y‖₂. */
  get residual(): number {
    const { re, im } = this.#target[this.#columns.length]
    return Math.hypot(re, im)
  }

  /** Adds a column and the real entry below it. Refuses one that is not finite or depends on the others. */
  append(entries: readonly Complex[], below: number): boolean {
    const column = [...entries]
    for (const [k, rotation] of this.#rotations.entries()) rotate(rotation, column, k)
    const last = column.length - 1
    const { re, im } = column[last]
    const size = Math.hypot(re, im, below)
    if (!(size > 0 && size < Infinity)) return false
    const rotation = { c: { re: re / size, im: im / size }, s: below / size }
    column[last] = { re: size, im: 0 }
    this.#rotations.push(rotation)
    this.#columns.push(column)
    this.#target.push(ZERO)
    rotate(rotation, this.#target, last)
    return true
  }

  solve(): Complex[] {
    const y = this.#target.slice(0, -1)
    for (let j = y.length - 1; j >= 0; j--) {
      const column = this.#columns[j]
      y[j] = { re: y[j].re / column[j].re, im: y[j].im / column[j].re }
      const negated = { re: -y[j].re, im: -y[j].im }
      for (let i = 0; i < j; i++) y[i] = combine(negated, column[i], 1, y[i])
    }
    return y
  }
}

function rotate({ c, s }: Rotation, column: Complex[], k: number): void {
  const [upper, lower] = [column[k], column[k + 1]]
  column[k] = combine({ re: c.re, im: -c.im }, upper, s, lower)
  column[k + 1] = combine(c, lower, -s, upper)
}

/** α x + β y */
function combine(alpha: Complex, x: Complex, beta: number, y: Complex): Complex {
  return { re: alpha.re * x.re - alpha.im * x.im + beta * y.re, im: alpha.re * x.im + alpha.im * x.re + beta * y.im }
}
