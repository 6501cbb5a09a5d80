/** Whether a ray proves that a model has no optimum. Nothing here trusts presolve, scaling or the iteration. */
import { DISTANT, type Model } from '../model/model.ts'
import { dot, largest, sumsOf } from '../vectors.ts'
import { boundFor, withRightSigns } from './assess.ts'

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
