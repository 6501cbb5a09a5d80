import { checkChoice, checkCount, checkOptionKeys, invalidArgument } from '@cholla/core/internal'
import { elasticModel, rayModel } from './auxiliary.ts'
import type { LinearProgram, LinprogOptions, LinprogResult } from './interface.ts'
import { type Finding, Judge } from './judge.ts'
import { type Model, modelOf, type Range } from './model.ts'
import { type Candidate, Search } from './search.ts'
import { errorOf } from './verdict.ts'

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
  const sign = problem.sense === 'maximize' ? -1 : 1
  const search = new Search({ ...options, maxIterations })
  const judge = new Judge(model, tolerance)
  const finding = crossedBounds(model) ?? investigate(model, sign, search, judge)
  const { objective, duals, reducedCosts, ...best } = judge.best
  const signed = (values: Float64Array): Float64Array => values.map((value) => sign * value + 0)
  return {
    ...finding,
    ...best,
    objective:
      finding.status === 'infeasible'
        ? Number.NaN
        : sign * (finding.status === 'unbounded' ? -Infinity : objective) + 0,
    duals: signed(duals),
    reducedCosts: signed(reducedCosts),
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
  if (typeof presolve !== 'boolean') throw invalidArgument('presolve', 'true or false', presolve)
  if (options.onIteration !== undefined && typeof options.onIteration !== 'function') {
    throw invalidArgument('onIteration', 'a function', options.onIteration)
  }
  return { tolerance, maxIterations }
}

function crossedBounds({ rows, columns }: Model): Finding | undefined {
  const crossed = ({ lower, upper }: Range): number => lower.findIndex((bound, k) => bound > upper[k])
  const [what, k] = crossed(columns) >= 0 ? ['variable', crossed(columns)] : ['row', crossed(rows)]
  return k === -1
    ? undefined
    : { status: 'infeasible', message: `The lower bound of ${what} ${k} (counting from 0) is above its upper one` }
}

/** If no optimum turns up, it asks whether any point is feasible, then whether the objective has a limit, and tries again. */
function investigate(model: Model, sign: number, search: Search, judge: Judge): Finding {
  const optimum = (candidate: Candidate): Finding | undefined => judge.optimum(candidate)
  const found = search.run(model, optimum, { sign })
  if (found) return found
  const feasibility = judge.isFeasible || search.run(elasticModel(model), (candidate) => judge.feasibility(candidate))
  if (typeof feasibility === 'object') return feasibility
  const ray = feasibility && search.run(rayModel(model), (candidate) => judge.ray(candidate))
  const verdict = ray || search.run(model, optimum, { sign, isCareful: true })
  const cause = search.isSpent ? 'The iterations ran out' : 'The iteration made no more progress'
  return verdict ?? { status: 'stalled', message: `${cause}, at an error of ${errorOf(judge.best).toExponential(1)}` }
}
