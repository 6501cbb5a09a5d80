import type { DenseMatrix, DType, Operand, ResultFor } from '@cholla/core'
import { copyOperand, invalidArgument, isComplex, resultFor } from '@cholla/core/internal'
import { checkInRange, executionFor, reciprocalCondition } from '@cholla/dense/internal'
import { type Refinement, refine } from '@cholla/refine'
import { agreed } from '../agree.ts'
import { type DistributedFactor, type DistributedOptions, enter, wholeOperand } from '../factor.ts'
import { Guard } from '../guard.ts'
import { addUp, logDiagonal } from '../numbers.ts'
import { Elimination } from './eliminate.ts'
import { type DistributedDense, Tiles } from './matrix.ts'
import { addProduct, normOf, solveFactored } from './vectors.ts'

/** The Cholesky factor of a distributed dense matrix. */
export interface DistributedDenseFactor<D extends DType = DType> extends DistributedFactor<D> {
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁). */
  rcond(): number
  /** Solves, and corrects x with residuals in double precision. `a` is the matrix that was factored, or one near it. */
  refine<B extends Operand>(a: DistributedDense<D>, b: B): Refinement<ResultFor<B, D>>
}

export class DenseFactor<D extends DType> implements DistributedDenseFactor<D> {
  readonly l: Tiles<D>
  readonly localBytes: number
  readonly #guard: Guard
  readonly #norm: number
  readonly #name: string

  constructor(a: Tiles<D>, options: DistributedOptions) {
    const prepare = (): { guard: Guard; l: Tiles<D>; elimination: Elimination } => {
      const [guard, l] = [new Guard(a.grid.all, a.dtype, options), a.copy()]
      return { guard, l, elimination: new Elimination(guard, l) }
    }
    const { guard, l, elimination } = agreed(a.grid.all, prepare, () => `distributedCholesky of ${a.name}`)
    this.l = l
    this.localBytes = l.localBytes
    this.#guard = guard
    this.#name = `the factor of ${a.name}`
    this.#norm = normOf(a)
    elimination.run()
  }

  solve<B extends Operand>(b: B): ResultFor<B, D> {
    const x = wholeOperand(this.l.grid.all, `solve with ${this.#name}`, b, this.l)
    solveFactored(this.#guard, this.l, x)
    checkInRange('solution', x)
    return resultFor(b, x)
  }

  logDet(): number {
    enter(this.l.grid.all, `logDet with ${this.#name}`)
    const sum = new Float64Array(1)
    for (const [row, col, tile] of this.l.own()) if (row === col) sum[0] += 2 * logDiagonal(tile)
    addUp(this.l.grid.all, sum)
    return sum[0]
  }

  rcond(): number {
    const { l } = this
    enter(l.grid.all, `rcond with ${this.#name}`)
    return reciprocalCondition(l.dtype, l.rows, this.#norm, (x) => solveFactored(this.#guard, l, x))
  }

  refine<B extends Operand>(a: DistributedDense<D>, b: B): Refinement<ResultFor<B, D>> {
    const { l } = this
    const { dtype, rows, grid } = l
    const checked = (): Tiles => {
      if (a instanceof Tiles && a.dtype === dtype && a.rows === rows && a.grid.all === grid.all) return a
      throw invalidArgument('A', `a distributed dense matrix of order ${rows} in ${dtype}, on the factor's ranks`, a)
    }
    const tiles = agreed(grid.all, checked, (given) => `refine with ${given.name}`)
    const wide = isComplex(dtype) ? 'complex128' : 'float64'
    const inDouble = executionFor(wide, { threads: 1 })
    const solve = (residual: DenseMatrix): DenseMatrix => {
      const correction = copyOperand('b', residual, dtype, rows)
      solveFactored(this.#guard, l, correction)
      return correction
    }
    const system = {
      dtype,
      norm: normOf(tiles),
      solve,
      addProduct: (x: DenseMatrix, y: DenseMatrix) => addProduct(inDouble, tiles, x, y),
    }
    const { x, backwardError, converged, iterations } = refine(
      system,
      wholeOperand(grid.all, `refine with ${this.#name}`, b, l),
    )
    const rounded = copyOperand('x', x, dtype, rows)
    checkInRange('solution', rounded)
    return { x: resultFor(b, rounded), backwardError, converged, iterations }
  }
}
