/** Runs the iteration on a model until a judge is satisfied, or it makes no more progress. */
import type { DirectionMethod, LinprogIteration, LinprogOptions } from './interface.ts'
import { followPath } from './interior/path.ts'
import type { Model } from './model/model.ts'
import { presolve, unreduced } from './presolve/presolve.ts'
import { standardOf } from './standard/form.ts'

/** A run ends after this many iterations in which none of the residuals and the gap fell to `PROGRESS` of its least. */
const PATIENCE = 8
const PROGRESS = 0.8

/** An iterate in the terms of the model. Its parts are computed on demand. */
export interface Candidate {
  /** As the iteration measures it. Absent if presolve left nothing. */
  readonly row?: LinprogIteration
  /** Whether the run ends here, whatever the judge says. */
  readonly isLast: boolean
  x(): Float64Array
  duals(): Float64Array
  /** The duals without the costs, which if they diverge may prove infeasibility. */
  dualRay(): Float64Array
}

/** The runs of one call, which share a log and a limit on its length. */
export class Search {
  readonly log: LinprogIteration[] = []
  method: DirectionMethod | undefined
  iterations = 0

  constructor(private readonly options: LinprogOptions & { maxIterations: number }) {}

  get isSpent(): boolean {
    return this.iterations >= this.options.maxIterations
  }

  /**
   * The first result that `judge` gives. The log shows the objective times `unit`. A careful run is slower, and avoids
   * what may have misled an earlier one: presolve, single precision and, unless they were asked for, the normal equations.
   */
  run<Result>(
    model: Model,
    judge: (candidate: Candidate) => Result | undefined,
    { goal, unit = 1, isCareful = false }: { goal: LinprogIteration['goal']; unit?: number; isCareful?: boolean },
  ): Result | undefined {
    const method = this.options.method === 'normal-equations' ? this.options.method : 'augmented-system'
    const options: LinprogOptions = isCareful
      ? { ...this.options, presolve: false, precision: 'double', method }
      : this.options
    const reduction = options.presolve === false ? unreduced(model) : presolve(model)
    if (!reduction || (this.isSpent && this.log.length > 0)) return undefined
    const standard = standardOf(reduction.model)
    const candidateAt = (x: Float64Array, y: Float64Array, isLast: boolean, row?: LinprogIteration): Candidate => ({
      row,
      isLast,
      x: () => reduction.primal(standard.primal(x)),
      duals: () => reduction.dual(standard.dual(y), model.cost),
      dualRay: () => reduction.dual(standard.dual(y)),
    })
    if (standard.a.cols === 0) return judge(candidateAt(standard.c, standard.b, true))

    const isStuck = progressWatch()
    const start = this.log.length
    for (const { point, row: measured, method } of followPath(standard, options)) {
      this.method ??= method
      if (this.log.length > start) this.iterations++
      const objectives = { objective: unit * measured.objective + 0, dualObjective: unit * measured.dualObjective + 0 }
      const row = { iteration: this.iterations, goal, ...measured, ...objectives }
      this.log.push(row)
      options.onIteration?.(row)
      const isLast = isStuck(row) || this.isSpent
      const result = judge(candidateAt(point.x, point.y, isLast, row))
      if (result !== undefined || isLast) return result
    }
    return undefined
  }
}

function progressWatch(): (row: LinprogIteration) => boolean {
  const least = [Infinity, Infinity, Infinity]
  let idle = 0
  return (row) => {
    const measures = [row.primalResidual, row.dualResidual, row.gap * (1 + Math.abs(row.objective))]
    idle++
    for (const [k, measure] of measures.entries()) {
      if (!(measure < PROGRESS * least[k]) || least[k] < Number.EPSILON) continue
      least[k] = measure
      idle = 0
    }
    return idle >= PATIENCE
  }
}
