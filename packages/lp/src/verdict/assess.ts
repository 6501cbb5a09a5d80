/** How near a point is to the optimum of a model. Nothing here trusts presolve, scaling or the iteration. */
import type { LinprogResult } from '../interface.ts'
import type { Model, Range, RealMatrix } from '../model/model.ts'
import { dot, largest, sumsOf, tabulate } from '../vectors.ts'

export type Assessment = Pick<
  LinprogResult,
  'objective' | 'x' | 'duals' | 'reducedCosts' | 'primalResidual' | 'dualResidual' | 'gap'
>

export function errorOf({
  primalResidual,
  dualResidual,
  gap,
}: Pick<Assessment, 'primalResidual' | 'dualResidual' | 'gap'>): number {
  return Math.max(primalResidual, dualResidual, gap)
}

/** The bound that a multiplier of this sign belongs to. */
export function boundFor({ lower, upper }: Range, k: number, multiplier: number): number {
  return multiplier > 0 ? lower[k] : multiplier < 0 ? upper[k] : 0
}

/** Without the multipliers of open sides, and those up to `noise`. */
export function withRightSigns(rows: Range, y: Float64Array, noise = 0): Float64Array {
  return tabulate(y.length, (i) => (Math.abs(y[i]) > noise && Number.isFinite(boundFor(rows, i, y[i])) ? y[i] : 0))
}

/** The terms of a row count up to the bound that it violates, or up to this. */
const LARGE_TERMS = 1e4

/** What counts as 1 in each row: less, if all its entries are. */
function unitsOf({ rows, rowIndex, values }: RealMatrix): Float64Array {
  const most = new Float64Array(rows)
  for (let p = 0; p < values.length; p++) most[rowIndex[p]] = Math.max(most[rowIndex[p]], Math.abs(values[p]))
  return tabulate(rows, (i) => Math.min(1, most[i] || 1))
}

/**
 * x is moved into its bounds, and the duals get the right signs. A violation is taken over 1 plus the sizes of the terms
 * in its row or column. Those count only up to a limit, so that a huge point excuses nothing.
 */
export function assess(model: Model, given: Float64Array, y: Float64Array, tolerance: number): Assessment {
  const { a, cost, offset, rows, columns } = model
  const x = tabulate(a.cols, (j) => Math.max(columns.lower[j], Math.min(columns.upper[j], given[j])))
  const duals = withRightSigns(rows, y)
  const [activity, prices] = [sumsOf(a, x, false), sumsOf(a, duals, true)]
  const [units, largestCost] = [unitsOf(a), largest(cost)]
  let primalResidual = 0
  let dualResidual = 0
  let dualObjective = offset
  for (let i = 0; i < a.rows; i++) {
    const nearest = Math.max(rows.lower[i], Math.min(rows.upper[i], activity.values[i]))
    const size = units[i] + Math.min(activity.sizes[i], Math.max(Math.abs(nearest), LARGE_TERMS))
    primalResidual = Math.max(primalResidual, Math.abs(nearest - activity.values[i]) / size)
    dualObjective += duals[i] * boundFor(rows, i, duals[i])
  }
  const reducedCosts = tabulate(a.cols, (j) => cost[j] - prices.values[j])
  for (let j = 0; j < a.cols; j++) {
    const relative = Math.abs(reducedCosts[j]) / (1 + Math.min(Math.abs(cost[j]) + prices.sizes[j], largestCost))
    const bound = boundFor(columns, j, reducedCosts[j])
    // A bound far away would magnify what is only a residual.
    const isResidual = !Number.isFinite(bound) || (relative <= tolerance && Math.abs(bound - x[j]) > 1 + Math.abs(x[j]))
    if (isResidual) dualResidual = Math.max(dualResidual, relative)
    else dualObjective += reducedCosts[j] * bound
  }
  const objective = dot(cost, x) + offset
  const gap = Math.abs(objective - dualObjective) / (1 + Math.abs(objective))
  return { objective, x, duals, reducedCosts, primalResidual, dualResidual, gap }
}
