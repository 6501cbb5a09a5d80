/** Cholla behind the commands of `drivers/cholmod.c` and `drivers/openblas.c`. Only public calls are timed. */
import type { CholeskyFactor, DenseMatrix, Matrix, Values } from '@cholla/core'
import type { KernelChoice } from '@cholla/kernels'
import { csc } from '@cholla/sparse/internal'
import { analyze, cholesky } from 'cholla'
import { timed } from '../harness/timing.ts'
import type { OrderingChoice } from '../peers/cholmod.ts'
import { manyRightHandSides, weightedSum } from '../problems/many.ts'
import { type Reply, receive, receiveInteger, serve } from './frames.ts'
import { releaseMemory } from './memory.ts'

export interface SolverSettings {
  readonly format: Matrix['format']
  readonly threads: number
  readonly isNative: boolean
  readonly ordering?: OrderingChoice
}

export async function serveSolver(settings: SolverSettings): Promise<never> {
  const kernels = settings.isNative ? (await import('@cholla/kernels-native')).nativeKernels() : 'simd'
  let session: Session
  return serve({
    version: () => `Cholla with the kernels '${typeof kernels === 'string' ? kernels : kernels.name}'`,
    load() {
      session = new Session(settings, kernels, ...(settings.format === 'csc' ? receiveSparse() : receiveDense()))
      return {}
    },
    rescale: () => session.rescale(receiveInteger()),
    firstSolve: () => session.firstSolve(),
    factor: () => session.factor(),
    solve: () => session.solve(),
    solution: () => session.x,
    solveMany: () => session.solveMany(receiveInteger()),
    weightedSolutions: () => session.x,
  })
}

function receiveSparse(): [a: Matrix, b: Values] {
  const [n, dtype] = [receiveInteger(), receiveInteger() ? 'complex128' : 'float64'] as const
  const pattern = { rows: n, cols: n, colPtr: new Int32Array(receive()), rowIndex: new Int32Array(receive()) }
  const a = csc(dtype, pattern, new Float64Array(receive()), dtype === 'float64' ? 'symmetric' : 'hermitian')
  return [a, new Float64Array(receive())]
}

function receiveDense(): [a: Matrix, b: Values] {
  const [n, data, b] = [receiveInteger(), new Float64Array(receive()), new Float64Array(receive())]
  receiveInteger() // The storage, which for us is always full.
  return [{ format: 'dense', dtype: 'float64', rows: n, cols: n, data, offset: 0, ld: n }, b]
}

class Session {
  /** The last solution, or the weighted sum of many. */
  x: Values = new Float64Array()
  #factor: CholeskyFactor | undefined
  #many: DenseMatrix | undefined

  constructor(
    private readonly settings: SolverSettings,
    private readonly kernels: KernelChoice,
    private readonly a: Matrix,
    private readonly b: Values,
  ) {}

  rescale(exponent: number): Reply {
    const values = this.a.format === 'csc' ? this.a.values : this.a.data
    const scale = 2 ** exponent
    for (let k = 0; k < values.length; k++) values[k] *= scale
    return {}
  }

  async firstSolve(): Promise<Reply> {
    const { a, b, kernels } = this
    if (a.format !== 'csc') throw new Error('only a sparse matrix has an analysis')
    if (this.#factor) {
      this.#factor = undefined
      await releaseMemory()
    }
    const { threads, ordering } = this.settings
    const analysis = timed(() => analyze(a, { ordering, threads }))
    const factor = timed(() => cholesky(a, { analysis: analysis.result, threads, kernels }))
    const solve = timed(() => factor.result.solve(b))
    this.#factor = factor.result
    this.x = solve.result
    return {
      analyze: analysis.milliseconds,
      firstFactor: factor.milliseconds,
      firstSolve: solve.milliseconds,
      nnzL: analysis.result.nnzL,
      ordering: analysis.result.ordering,
      threads: factor.result.stats.threads,
    }
  }

  factor(): Reply {
    const { a, kernels, settings } = this
    const { milliseconds } = timed(() => {
      if (this.#factor) this.#factor.refactor(a)
      else this.#factor = cholesky(a, { triangle: 'lower', threads: settings.threads, kernels })
    })
    return { milliseconds, threads: this.#current().stats.threads }
  }

  solve(): Reply {
    const { result, milliseconds } = timed(() => this.#current().solve(this.b))
    this.x = result
    return { milliseconds }
  }

  solveMany(cols: number): Reply {
    const { dtype, rows } = this.a
    if (this.#many?.cols !== cols) {
      this.#many = { format: 'dense', dtype, rows, cols, data: manyRightHandSides(this.b, cols), offset: 0, ld: rows }
    }
    const many = this.#many
    const { result, milliseconds } = timed(() => this.#current().solve(many))
    this.x = weightedSum(result.data, this.b.length)
    return { milliseconds }
  }

  #current(): CholeskyFactor {
    if (!this.#factor) throw new Error('there is no factor yet')
    return this.#factor
  }
}
