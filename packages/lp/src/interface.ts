import type { Matrix } from '@cholla/core'
import type { SparseCholeskyOptions } from '@cholla/numeric'

/** One number for all, or a list with one for each. ±Infinity is no bound. */
export type Bound = number | ArrayLike<number>

/** `lower` ≤ A x ≤ `upper`, or A x = `equals`. A side that is left out is open. */
export interface Constraints {
  /** A real dense or sparse matrix, or a list of rows. */
  readonly A: Matrix | readonly ArrayLike<number>[]
  readonly lower?: Bound
  readonly upper?: Bound
  readonly equals?: Bound
}

/** Minimise, or maximise, `objective`ᵀ x + `offset`. */
export interface LinearProgram {
  readonly objective: ArrayLike<number>
  /** By default `'minimize'`. */
  readonly sense?: 'minimize' | 'maximize'
  readonly offset?: number
  /** The rows of several are numbered one after another. */
  readonly constraints?: Constraints | readonly Constraints[]
  /** The bounds on x, by default 0 and Infinity. */
  readonly lower?: Bound
  readonly upper?: Bound
  /** Only for messages. */
  readonly name?: string
  readonly rowNames?: readonly string[]
  readonly columnNames?: readonly string[]
}

/** The options of `linprog`. */
export interface LinprogOptions
  extends Pick<SparseCholeskyOptions, 'threads' | 'createWorker' | 'kernels' | 'maxFactorBytes'> {
  /** The most that each of the residuals and the gap may be. By default 1e-8. */
  tolerance?: number
  /** By default 200. */
  maxIterations?: number
  /** How the Newton direction is found. By default `'auto'`: the one of lower predicted cost. */
  method?: 'auto' | DirectionMethod
  /** `'mixed'` factors in single precision for as long as refinement can recover double. By default `'double'`. */
  precision?: 'double' | 'mixed'
  /** The most of Gondzio's centrality correctors in an iteration. By default it goes with the cost of a factorization. */
  correctors?: number
  /** By default true. */
  presolve?: boolean
  /** Gets each row of the log as it is made. */
  onIteration?: (row: LinprogIteration) => void
}

export type DirectionMethod = 'normal-equations' | 'augmented-system'

/** A row of the log. Residuals and gap are those of the presolved problem. */
export interface LinprogIteration {
  readonly iteration: number
  /** What its run looks for: the optimum, or else a feasible point or a ray. The objectives are those of that search. */
  readonly goal: 'optimum' | 'feasibility' | 'ray'
  readonly objective: number
  readonly dualObjective: number
  readonly primalResidual: number
  readonly dualResidual: number
  readonly gap: number
  /** Of the step that led here: its lengths, its correctors, and the precision of its factor. */
  readonly primalStep: number
  readonly dualStep: number
  readonly correctors: number
  readonly precision: 'single' | 'double'
}

/** What `linprog` has found. Look at `status` before you use x. */
export interface LinprogResult {
  /** The first three are checked on the caller's own problem. `'stalled'` means that the method cannot tell. */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'stalled'
  /** Why it stopped, for people. */
  readonly message: string
  /** At `x`, with the offset. NaN if infeasible, and infinite if unbounded. */
  readonly objective: number
  /** The solution, or else the best point that was met. */
  readonly x: Float64Array
  /** For each row, the rate at which the optimum changes with its active bound. */
  readonly duals: Float64Array
  /** The same for each variable: `objective` − Aᵀ `duals`. */
  readonly reducedCosts: Float64Array
  /** The largest violation of a row or bound, and of the sign that a dual must have. Each is relative. */
  readonly primalResidual: number
  readonly dualResidual: number
  /** |primal − dual objective| / (1 + |primal objective|) */
  readonly gap: number
  /** If infeasible, multipliers of the rows that prove it. If unbounded, a ray of x along which the objective improves. */
  readonly certificate?: Float64Array
  readonly iterations: number
  readonly log: readonly LinprogIteration[]
  /** Absent if presolve left nothing to solve. */
  readonly method?: DirectionMethod
}
