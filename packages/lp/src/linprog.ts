import { checkChoice, checkCount, checkFlag, checkOptionKeys, invalidArgument } from '@cholla/core/internal'
import type { LinearProgram, LinprogOptions, LinprogResult } from './interface.ts'
import { elasticModel, nearModel, rayModel } from './model/auxiliary.ts'
import { modelOf } from './model/from-problem.ts'
import type { Model } from './model/model.ts'
import { contradictionIn } from './presolve/propagate.ts'
import { Search } from './search.ts'
import { tabulate } from './vectors.ts'
import { errorOf } from './verdict/assess.ts'
import { type Finding, Judge } from './verdict/judge.ts'

const OPTION_KEYS = [
  ...['tolerance', 'maxIterations', 'method', 'precision', 'correctors', 'presolve', 'onIteration'],
  ...['threads', 'createWorker', 'kernels', 'maxFactorBytes'],
]

/**
 * Solves a linear program by a primal-dual interior point method. Where the optimum is not unique, x lies inside the
 * optimal face, and not at a vertex. Look at `status` before you use it.
 */
export function linprog(problem: LinearProgram, options: LinprogOptions = {}): LinprogResult {
  const model = modelOf(problem)
  const { tolerance, maxIterations } = checkedOptions(options)
  const { unit } = model
  const search = new Search({ ...options, maxIterations })
  const judge = new Judge(model, tolerance)
  const finding =
    crossedBounds(problem, model) ??
    judge.infeasibility(options.presolve === false ? undefined : contradictionIn(model)) ??
    investigate(model, unit, search, judge)
  const { objective, duals, reducedCosts, ...best } = judge.best
  const inUnits = (values: Float64Array): Float64Array => tabulate(values.length, (k) => unit * values[k] + 0)
  return {
    ...finding,
    ...best,
    objective:
      finding.status === 'infeasible'
        ? Number.NaN
        : unit * (finding.status === 'unbounded' ? -Infinity : objective) + 0,
    duals: inUnits(duals),
    reducedCosts: inUnits(reducedCosts),
    iterations: search.iterations,
    log: search.log,
    method: search.method,
  }
}

function checkedOptions(options: LinprogOptions): { tolerance: number; maxIterations: number } {
  checkOptionKeys(options, OPTION_KEYS, 'linprog')
  const {
    tolerance = 1e-8,
    maxIterations = 200,
    method = 'auto',
    precision = 'double',
    correctors = 0,
    presolve = true,
  } = options
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1))
    throw invalidArgument('tolerance', 'above 0 and below 1', tolerance)
  checkCount('maxIterations', maxIterations)
  checkCount('correctors', correctors)
  checkChoice('method', method, ['auto', 'normal-equations', 'augmented-system'])
  checkChoice('precision', precision, ['double', 'mixed'])
  checkFlag('presolve', presolve)
  if (options.onIteration !== undefined && typeof options.onIteration !== 'function') {
    throw invalidArgument('onIteration', 'a function', options.onIteration)
  }
  return { tolerance, maxIterations }
}

function crossedBounds({ rowNames, columnNames }: LinearProgram, { rows, columns }: Model): Finding | undefined {
  for (const [what, { lower, upper }, names] of [
    ['variable', columns, columnNames],
    ['row', rows, rowNames],
  ] as const) {
    const k = lower.findIndex((bound, place) => bound > upper[place])
    if (k < 0) continue
    const name = names?.[k] ?? `${k} (counting from 0)`
    return { status: 'infeasible', message: `The lower bound of ${what} ${name} is above its upper one` }
  }
  return undefined
}

/** If no optimum turns up, it asks whether any point is feasible, then whether the objective has a limit, and tries again. */
function investigate(model: Model, unit: number, search: Search, judge: Judge): Finding {
  const optimum = (of: Model, isCareful = false): Finding | undefined =>
    search.run(of, (candidate) => judge.optimum(candidate), { goal: 'optimum', unit, isCareful })
  const near = nearModel(model)
  const found = optimum(near ?? model)
  if (found) return found
  const feasibility =
    judge.isFeasible ||
    search.run(elasticModel(near ?? model), (candidate) => judge.feasibility(candidate), { goal: 'feasibility' })
  if (typeof feasibility === 'object') return feasibility
  const ray = feasibility && search.run(rayModel(model), (candidate) => judge.ray(candidate), { goal: 'ray' })
  const verdict = ray || (near && optimum(model)) || optimum(near ?? model, true)
  const cause = search.isSpent ? 'The iterations ran out' : 'The iteration made no more progress'
  return verdict ?? { status: 'stalled', message: `${cause}, at an error of ${errorOf(judge.best).toExponential(1)}` }
}
