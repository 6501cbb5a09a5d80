/** What a factor reveals of A itself: whether it is singular, or nearly so. */
import type { DenseMatrix, Values } from '@cholla/core'
import { isComplex, unitRoundoff, view, zeros } from '@cholla/core/internal'
import { type Block, estimateOneNorm } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { unlessOverflow } from '../failures.ts'
import { type Scales, unitScales } from '../rounding.ts'
import { type Factored, recover, scaledSystemsOf, systemsOf } from '../system.ts'

export interface Condition {
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), or 1 if that is surely above `SUSPECT_RCOND` ε. */
  readonly rcond: number
  /** Whether the factor is so close to A that they have the same inertia. */
  readonly isFaithful: boolean
}

/** In units of ε. Rounding can leave a singular matrix with an `rcond` of up to about this. */
export const SUSPECT_RCOND = 16

/** A probe is this close to orthogonal to the direction that A shrinks most about one time in ten thousand. */
const PROBE_MARGIN = 1e4

/** No x brings a probe's residual below its part along a null vector, which is under this one time in a thousand. */
const PROBE_RESIDUAL = 1e-3

/** For a factor of A itself. The estimate costs about five solves, so it is made only where one cannot rule out trouble. */
export function conditionOfExact({ matrix, norm: normOfA, factor }: Factored): Condition {
  // Scaled by √‖A‖ going in and again coming out, so that the solve stays in range.
  const root = Math.sqrt(Math.min(normOfA, Number.MAX_VALUE))
  const response = unlessOverflow(() => factor.solve(probeFor(matrix, root)))
  const isSafe = response !== undefined && rulesOutTrouble(response, root, matrix)
  return { rcond: isSafe ? 1 : factor.rcond(), isFaithful: true }
}

/**
 * For a factor of a matrix near A, which may be regular where A is not. So A must prove itself, by solving for a random
 * right-hand side with a small residual. Undefined if it does not.
 */
export function conditionOfNearby(factored: Factored): Condition | undefined {
  const { matrix, norm: normOfA } = factored
  const scales = factored.scales ?? unitScales(matrix.rows)
  const options = { tolerance: PROBE_RESIDUAL, measure: residualLength }
  const probed = unlessOverflow(() =>
    recover(scaledSystemsOf(factored, scales), probeFor(matrix, 1), PROBE_RESIDUAL, options),
  )
  if (!probed?.converged) return undefined
  const stretch = normOfA * largestOf(scales.row) * largestOf(scales.col)
  // The factor's estimate is of its own matrix. The probe, whose entries are below 1, bounds that of an unscaled A.
  const bound = factored.scales ? 1 : 1 / (normOfA * norm(probed.x, 'max'))
  const rcond = rulesOutTrouble(probed.x, stretch, matrix) ? 1 : Math.min(bound, estimateRcond(factored, scales))
  // Refinement converges only if no matrix between the two is singular, so no eigenvalue changes its sign on the way.
  return { rcond, isFaithful: probed.stage !== 'fgmres' }
}

/**
 * If u is the unit vector that A shrinks most, then for any v ‖A⁻¹‖₁ ≤ √n ‖A⁻¹‖₂ ≤ √n ‖A⁻¹v‖₂ / |uᴴv|, and for v with
 * random entries near 1 in size, |uᴴv| is rarely small. `stretch` × `response` must be at least ‖A‖ A⁻¹v in length.
 */
function rulesOutTrouble(response: DenseMatrix, stretch: number, { dtype, rows }: Factored['matrix']): boolean {
  const ceiling = PROBE_MARGIN * Math.sqrt(rows) * stretch * norm(response, 'frobenius')
  return ceiling * SUSPECT_RCOND * unitRoundoff(dtype) < 1
}

/** Hager's estimate for the unscaled A, from the factor of the scaled one. */
function estimateRcond(factored: Factored, { row, col }: Scales): number {
  const { matrix, factor, norm: normOfA } = factored
  if (factored.scales === undefined) return factor.rcond()
  // Without a solve with the adjoint, the spread of the scales gives a bound that errs on the side of a warning.
  if (row !== col) return factor.rcond() * spreadOf(row) * spreadOf(col)
  const probe = probeFor(matrix, 1)
  const { solve } = systemsOf(factored, probe)('native')
  const root = Math.sqrt(Math.min(normOfA, Number.MAX_VALUE))
  const isSymmetric = isComplex(probe.dtype) && factored.symmetry === 'symmetric'
  const apply = (x: Float64Array): Values => {
    const { data } = solve(
      view(
        probe.dtype,
        matrix.rows,
        1,
        x.map((value) => root * value),
      ),
    )
    // When A = Aᵀ, the conjugate of A⁻¹ x has the same norm as A⁻¹ x, and that map is its own adjoint.
    if (isSymmetric) for (let at = 1; at < data.length; at += 2) data[at] = -data[at]
    return data
  }
  return 1 / (root * estimateOneNorm({ dtype: probe.dtype, rows: matrix.rows, apply }))
}

function largestOf(values: Float64Array): number {
  return values.reduce((largest, value) => Math.max(largest, value), 0)
}

/** The smallest over the largest. */
function spreadOf(values: Float64Array): number {
  return values.reduce((least, value) => Math.min(least, value), Infinity) / largestOf(values)
}

function residualLength({ residual }: { residual: Float64Array }): number {
  return norm(view('float64', residual.length, 1, residual), 'frobenius')
}

/** Numbers between ±`size` that look random but depend only on their place, so that `solve` is repeatable. */
function probeFor({ dtype, rows }: Factored['matrix'], size: number): Block {
  const probe = zeros(isComplex(dtype) ? 'complex128' : 'float64', rows, 1)
  for (let at = 0; at < probe.data.length; at++) {
    const mixed = Math.imul(at + 1, 0x9e3779b1)
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)
    probe.data[at] = size * (Math.imul(again ^ (again >>> 13), 0xc2b2ae35) / 2 ** 31)
  }
  return probe
}
