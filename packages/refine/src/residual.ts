/** Residuals and backward errors, scaled so that no step overflows or underflows. */
import { invalidArgument, widthOf, zeros } from '@cholla/core/internal'
import type { Block, LinearSystem } from './system.ts'
import { columnsOf, infinityNorm, scaleInto } from './vectors.ts'

/** One right-hand side and an approximate solution for it. */
export interface Attempt {
  readonly b: Float64Array
  readonly x: Float64Array
}

/** The error of one column, 0 or more, from x, b and b − A x. It must not change them. */
export type AccuracyMeasure = (column: { x: Float64Array; b: Float64Array; residual: Float64Array }) => number

export interface Measured extends Attempt {
  /** `scale` × (b − A x) */
  readonly residual: Float64Array
  /** ‖residual‖∞ */
  readonly residualNorm: number
  /** A power of two, so that scaling by it is exact. */
  readonly scale: number
  /** ‖b − Ax‖∞ / (‖A‖∞ ‖x‖∞ + ‖b‖∞) or the caller's measure, or Infinity if x is not finite. */
  readonly error: number
}

/** Keeps a scale and its reciprocal normal numbers, whose exponents end at ±1022. */
const MAX_SCALE_EXPONENT = 1000

export function attemptsOf(b: Block, x: Block): Attempt[] {
  const solutions = columnsOf(x)
  return columnsOf(b).map((column, j) => ({ b: column, x: solutions[j] }))
}

/** Measures all `attempts` with one product. Their columns are shaped like those of `like`. */
export function measure(
  system: LinearSystem,
  like: Block,
  attempts: readonly Attempt[],
  own?: AccuracyMeasure,
): Measured[] {
  const width = widthOf(like.dtype)
  // A norm that has overflowed is replaced by a smaller one, which can only overstate the error.
  const normOfA = Math.min(system.norm, Number.MAX_VALUE)
  const negatedX = zeros(like.dtype, like.rows, attempts.length)
  const residuals = zeros(like.dtype, like.rows, attempts.length)
  const [xColumns, residualColumns] = [columnsOf(negatedX), columnsOf(residuals)]
  const scalings = attempts.map(({ b, x }, j) => {
    const [normOfX, normOfB] = [infinityNorm(x, width), infinityNorm(b, width)]
    const scale = balancingScale(normOfA, normOfX, normOfB)
    scaleInto(x, -scale, xColumns[j])
    scaleInto(b, scale, residualColumns[j])
    return { scale, denominator: normOfA * infinityNorm(xColumns[j], width) + infinityNorm(residualColumns[j], width) }
  })
  system.addProduct(negatedX, residuals)
  return attempts.map(({ b, x }, j) => {
    const { scale, denominator } = scalings[j]
    const residual = residualColumns[j]
    const residualNorm = infinityNorm(residual, width)
    const measurable = Number.isFinite(residualNorm) && Number.isFinite(denominator)
    const error = measurable ? residualNorm && residualNorm / denominator : Number.POSITIVE_INFINITY
    const measured = { b, x, residual, residualNorm, scale, error }
    return own && measurable ? { ...measured, error: ownError(own, measured) } : measured
  })
}

function ownError(own: AccuracyMeasure, { x, b, residual, scale }: Measured): number {
  const error = own({ x, b, residual: residual.map((value) => value / scale) })
  checkNotNegative('The result of measure', error)
  return error
}

export function checkNotNegative(name: string, value: unknown): void {
  if (typeof value !== 'number' || !(value >= 0)) throw invalidArgument(name, 'a number, 0 or more', value)
}

/**
 * The power of two that brings the larger of ‖A‖‖x‖ and ‖b‖ near √‖A‖, and so x near 1 / √‖A‖. Then x, b, the residual
 * and the correction all lie well inside the range of the precision that A fits in.
 */
function balancingScale(normOfA: number, normOfX: number, normOfB: number): number {
  const exponentOfA = Math.log2(normOfA || 1)
  const exponent = Math.round(exponentOfA / 2 - Math.max(exponentOfA + Math.log2(normOfX), Math.log2(normOfB)))
  return 2 ** Math.max(-MAX_SCALE_EXPONENT, Math.min(exponent, MAX_SCALE_EXPONENT))
}
