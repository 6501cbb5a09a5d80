import type { DenseMatrix, DType, Operand, ResultFor } from '@cholla/core'
import { checkOptionKeys, copyOperand, invalidArgument, isComplex, resultFor } from '@cholla/core/internal'
import { checkInRange, type Execution, executionFor, reciprocalCondition } from '@cholla/dense/internal'
import { refine } from '@cholla/refine'
import { agreed } from '../agree.ts'
import { type DistributedFactor, type DistributedOptions, enter, wholeOperand } from '../factor.ts'
import { addUp, logDiagonal } from '../numbers.ts'
import { Elimination } from './eliminate.ts'
import { type DistributedDense, Tiles } from './matrix.ts'
import { addProduct, normOf, solveFactored } from './vectors.ts'

export interface DistributedDenseFactor<D extends DType = DType> extends DistributedFactor<D> {
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁). */
  rcond(): number
  /** Solves, and corrects x with residuals in double precision. `a` is the matrix that was factored, or one near it. */
  refine<B extends Operand>(
    a: DistributedDense<D>,
    b: B,
  ): { x: ResultFor<B, D>; backwardError: number; converged: boolean; iterations: number }
}

export class DenseFactor<D extends DType> implements DistributedDenseFactor<D> {
  readonly l: Tiles<D>
  readonly localBytes: number
  readonly #execution: Execution
  readonly #norm: number

  constructor(a: Tiles<D>, options: DistributedOptions) {
    const prepare = (): { execution: Execution; l: Tiles<D>; elimination: Elimination } => {
      checkOptionKeys(options, ['kernels'], 'distributedCholesky')
      const [execution, l] = [executionFor(a.dtype, { ...options, threads: 1 }), a.copy()]
      return { execution, l, elimination: new Elimination(execution.kernels, l) }
    }
    const { execution, l, elimination } = agreed(a.grid.all, prepare, () => `distributedCholesky of ${describe(a)}`)
    this.l = l
    this.localBytes = l.localBytes
    this.#execution = execution
    this.#norm = normOf(a)
    elimination.run()
  }

  solve<B extends Operand>(b: B): ResultFor<B, D> {
    const x = wholeOperand(this.l.grid.all, 'solve', b, this.l)
    solveFactored(this.#execution, this.l, x)
    checkInRange('solution', x)
    return resultFor(b, x)
  }

  logDet(): number {
    enter(this.l.grid.all, 'logDet')
    const sum = new Float64Array(1)
    for (const [row, col, tile] of this.l.own()) if (row === col) sum[0] += 2 * logDiagonal(tile)
    addUp(this.l.grid.all, sum)
    return sum[0]
  }

  rcond(): number {
    const { l } = this
    enter(l.grid.all, 'rcond')
    return reciprocalCondition(l.dtype, l.order, this.#norm, (x) => solveFactored(this.#execution, l, x))
  }

  refine<B extends Operand>(
    a: DistributedDense<D>,
    b: B,
  ): { x: ResultFor<B, D>; backwardError: number; converged: boolean; iterations: number } {
    const { l } = this
    const { dtype, order, grid } = l
    const checked = (): Tiles => {
      if (a instanceof Tiles && a.dtype === dtype && a.order === order && a.grid.all === grid.all) return a
      throw invalidArgument('A', `a distributed dense matrix of order ${order} in ${dtype}, on the factor's ranks`, a)
    }
    const tiles = agreed(grid.all, checked, (given) => `refine with ${describe(given)}`)
    const wide = isComplex(dtype) ? 'complex128' : 'float64'
    const inDouble = executionFor(wide, { threads: 1 })
    const solve = (residual: DenseMatrix): DenseMatrix => {
      const correction = copyOperand('b', residual, dtype, order)
      solveFactored(this.#execution, l, correction)
      return correction
    }
    const system = {
      dtype,
      norm: normOf(tiles),
      solve,
      addProduct: (x: DenseMatrix, y: DenseMatrix) => addProduct(inDouble, tiles, x, y),
    }
    const { x, backwardError, converged, iterations } = refine(system, wholeOperand(grid.all, 'refine', b, l))
    const rounded = copyOperand('x', x, dtype, order)
    checkInRange('solution', rounded)
    return { x: resultFor(b, rounded), backwardError, converged, iterations }
  }
}

function describe({ order, dtype, blockSize, grid }: Tiles): string {
  return `a dense matrix ${JSON.stringify({ order, dtype, blockSize, gridRows: grid.down.size })}`
}
