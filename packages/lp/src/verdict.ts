/** What a point or a ray proves about a model. Nothing here trusts presolve, scaling or the iteration. */
import type { LinprogResult } from './interface.ts'
import { DISTANT, type Model, type Range, type RealMatrix } from './model.ts'
import { dot, largest, sumsOf, tabulate } from './vectors.ts'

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
function boundFor({ lower, upper }: Range, k: number, multiplier: number): number {
  return multiplier > 0 ? lower[k] : multiplier < 0 ? upper[k] : 0
}

/** Without the multipliers of open sides, and those up to `noise`. */
function withRightSigns(rows: Range, y: Float64Array, noise = 0): Float64Array {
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

/** An iterate holds a ray and some noise. These parts of its largest entry are tried as the line between the two. */
const NOISE_LEVELS = [1e-14, 1e-11, 1e-8, 1e-5]

function firstProof(ray: Float64Array, proofAt: (noise: number) => Float64Array | undefined): Float64Array | undefined {
  const size = largest(ray)
  let kept = -1
  for (const level of NOISE_LEVELS) {
    const before = kept
    kept = 0
    for (let k = 0; k < ray.length; k++) if (Math.abs(ray[k]) > level * size) kept++
    const proof = kept === before ? undefined : proofAt(level * size)
    if (proof) return proof.map((value) => value / size)
  }
  return undefined
}

/**
 * Farkas's lemma: y proves that no x exists if the rows ask more of yᵀ A x than the bounds on x can give. The proof must
 * be exact once entries of A change by `tolerance`, relatively, and must survive such a change of the bounds.
 */
export function proofOfInfeasibility(
  { a, rows, columns }: Model,
  ray: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  return firstProof(ray, (noise) => {
    const y = withRightSigns(rows, ray, noise)
    const prices = sumsOf(a, y, true)
    let [excess, size] = [0, 0]
    const add = (term: number): void => {
      excess += term
      size += Math.abs(term)
    }
    for (let i = 0; i < y.length; i++) add(y[i] * boundFor(rows, i, y[i]))
    for (let j = 0; j < a.cols; j++) {
      const bound = boundFor(columns, j, -prices.values[j])
      if (Math.abs(bound) >= DISTANT && Math.abs(prices.values[j]) <= tolerance * prices.sizes[j]) continue
      if (!Number.isFinite(bound)) return undefined
      add(-prices.values[j] * bound)
    }
    return excess > tolerance * (size + largest(y)) ? y : undefined
  })
}

/** A direction that lowers the cost and passes no bound, in the same sense. With a feasible point it proves that there is no minimum. */
export function proofOfUnboundedness(
  { a, cost, rows, columns }: Model,
  ray: Float64Array,
  tolerance: number,
): Float64Array | undefined {
  return firstProof(ray, (noise) => {
    const d = ray.map((step, j) => (Math.abs(step) > noise && !Number.isFinite(boundFor(columns, j, -step)) ? step : 0))
    const { values, sizes } = sumsOf(a, d, false)
    const isBlocked = values.some(
      (change, i) => Number.isFinite(boundFor(rows, i, -change)) && Math.abs(change) > tolerance * sizes[i],
    )
    const size = d.reduce((sum, step, j) => sum + Math.abs(step * cost[j]), 0)
    return !isBlocked && dot(cost, d) < -tolerance * size ? d : undefined
  })
}
