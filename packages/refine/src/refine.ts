/** Iterative refinement with stagnation detection: algorithm 18 of Hogg's thesis, for many right-hand sides at once. */
import type { DenseMatrix } from '@cholla/core'
import { checkOptionKeys, zeros } from '@cholla/core/internal'
import {
  checkedRightHandSide,
  checkedSettings,
  MIN_REDUCTION,
  needsWork,
  REFINE_KEYS,
  type Refinement,
  type RefineOptions,
  resultOf,
  roundToDType,
  solveBlock,
} from './iteration.ts'
import { type Attempt, attemptsOf, type Measured, measure } from './residual.ts'
import type { Block, LinearSystem } from './system.ts'
import { columnsOf } from './vectors.ts'

/** The thesis's limit. Steps that keep up `MIN_REDUCTION` gain five digits or more in this many. */
const DEFAULT_MAX_ITERATIONS = 10

/** A residual that grows by this factor means that x is exploding, which makes its backward error look small. */
const MAX_RESIDUAL_GROWTH = 2

/** Solves A X = B, and corrects each column until its backward error is within the tolerance or stops falling. */
export function refine(system: LinearSystem, b: DenseMatrix, options: RefineOptions = {}): Refinement {
  checkOptionKeys(options, REFINE_KEYS, 'refine')
  const settings = checkedSettings(system, options, DEFAULT_MAX_ITERATIONS)
  const rhs = checkedRightHandSide(system, b)
  const x = solveBlock(system, rhs)
  roundToDType(system, x.data)
  const solutions = columnsOf(x)
  const best = measure(system, rhs, attemptsOf(rhs, x), settings.measure)
  let pending = [...best.keys()].filter((j) => needsWork(best[j], settings))
  let iterations = 0
  for (; pending.length > 0 && iterations < settings.maxIterations; iterations++) {
    const before = pending.map((j) => best[j])
    const after = measure(system, rhs, correct(system, rhs, before), settings.measure)
    pending = pending.filter((j, k) => {
      if (!isBetter(after[k], before[k])) return false
      best[j] = after[k]
      solutions[j].set(after[k].x)
      return needsWork(after[k], settings) && after[k].error <= MIN_REDUCTION * before[k].error
    })
  }
  return resultOf(x, best, iterations, settings)
}

/** x + A⁻¹ (b − A x) for every column. */
function correct(system: LinearSystem, like: Block, current: readonly Measured[]): Attempt[] {
  const residuals = zeros(like.dtype, like.rows, current.length)
  for (const [k, column] of columnsOf(residuals).entries()) column.set(current[k].residual)
  return columnsOf(solveBlock(system, residuals)).map((next, k) => {
    const { b, x, scale } = current[k]
    for (let at = 0; at < next.length; at++) next[at] = x[at] + next[at] / scale
    roundToDType(system, next)
    return { b, x: next }
  })
}

function isBetter(next: Measured, previous: Measured): boolean {
  const limit = MAX_RESIDUAL_GROWTH * previous.residualNorm * (next.scale / previous.scale)
  return next.error < previous.error && next.residualNorm < limit
}
