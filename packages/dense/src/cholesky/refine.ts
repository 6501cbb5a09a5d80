/**
 * Iterative refinement with extra-precise residuals, and error bounds. It works on the equilibrated system
 * (S A S) y = c, where y = σ S⁻¹ x, c = σ S b, and the power of two σ brings ‖c‖ near 1.
 */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { isComplex, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import { estimateOneNorm } from '@cholla/refine'
import { checkInRange } from '../matrix/range.ts'
import type { ErrorBounds } from './interface.ts'
import { type ColumnReader, type Equilibrated, equilibrate, moduli, type Residual, residualOf } from './residual.ts'

/** A correction must be at most this part of the one before it. Slower progress gives no bound that can be trusted. */
const MIN_CONTRACTION = 0.5

/** In units of ε. The correction to a rounded exact solution is up to 1, but is itself inexact and may stall above. */
const CONVERGED_LEVEL = 2

/** Covers a norm estimate that is too small, which is rarely by more than 3, and a factor that is inexact. */
const ESTIMATE_MARGIN = 10

/** Keeps σ and its reciprocal normal numbers. */
const MAX_SCALE_EXPONENT = 1000

interface System extends Equilibrated {
  readonly dtype: DType
  /** (S A S)⁻¹ v, as well as the factor gives it. */
  solve(v: Float64Array): Float64Array
}

/** An approximate solution y, with its residual and the correction that follows from that. */
interface Iterate {
  readonly y: Float64Array
  readonly residual: Residual
  readonly correction: Float64Array
}

/** Improves the compact X, as a solution for the compact B. `solve` overwrites a compact block with its product by A⁻¹. */
export function refineInPlace<D extends DType>(
  column: ColumnReader,
  solve: (x: DenseMatrix<D>) => void,
  b: DenseMatrix<D>,
  x: DenseMatrix<D>,
): ErrorBounds {
  const system = systemOf(column, solve, b)
  const length = widthOf(b.dtype) * b.rows
  const columns = Array.from({ length: b.cols }, (_, j) => {
    const [solution, rhs] = [x, b].map(({ data }) => data.subarray(j * length, (j + 1) * length))
    return refineColumn(system, solution, Float64Array.from(rhs))
  })
  const worst = (name: keyof ErrorBounds): number => columns.reduce((most, bounds) => Math.max(most, bounds[name]), 0)
  return {
    forwardError: isNearlySingular(system) ? Number.POSITIVE_INFINITY : worst('forwardError'),
    backwardError: worst('backwardError'),
    componentwiseBackwardError: worst('componentwiseBackwardError'),
    iterations: worst('iterations'),
  }
}

function systemOf<D extends DType>(
  column: ColumnReader,
  solveInPlace: (x: DenseMatrix<D>) => void,
  { dtype, rows: order }: DenseMatrix<D>,
): System {
  const matrix = equilibrate(column, order)
  const work = zeros(dtype, order, 1)
  const solve = (v: Float64Array): Float64Array => {
    const scale = normalizer(largest(v))
    work.data.set(divideRows(scaled(v, scale), matrix.scales))
    solveInPlace(work)
    return scaled(divideRows(Float64Array.from(work.data), matrix.scales), 1 / scale)
  }
  return { ...matrix, dtype, solve }
}

/** Corrects `x` until that would change only its last bits, or the corrections stop shrinking. */
function refineColumn(system: System, x: Values, b: Float64Array): ErrorBounds {
  const { scales } = system
  const sigma = normalizer(largest(multiplyRows(b, scales)))
  const c = multiplyRows(scaled(b, sigma), scales)
  const measure = (solution: Values): Iterate => {
    const y = divideRows(scaled(Float64Array.from(solution), sigma), scales)
    const residual = residualOf(system, y, c)
    return { y, residual, correction: system.solve(residual.values) }
  }
  let current = measure(x)
  checkInRange('residual', { dtype: system.dtype, data: current.residual.values })
  let iterations = 0
  for (let shrinking = true; shrinking && !isSettled(system, current); ) {
    const step = scaled(multiplyRows(current.correction, scales), 1 / sigma)
    const corrected = x.map((value, at) => value + step[at])
    const next = measure(corrected)
    const [before, after] = [largest(current.correction), largest(next.correction)]
    // Once y is right to its last bits its corrections stop shrinking, though a step may still settle x.
    if (!(after < before) && !isSettled(system, next)) break
    x.set(corrected)
    current = next
    iterations++
    shrinking = after <= MIN_CONTRACTION * before
  }
  return { forwardError: forwardBound(system, current), ...backwardErrors(system, current, c), iterations }
}

function isRounding({ dtype }: System, change: Float64Array, vector: Float64Array, level = 1): boolean {
  return largest(change) <= level * unitRoundoff(dtype) * largest(vector)
}

/** Whether the correction is at the level of rounding, both in y and in x. */
function isSettled(system: System, { y, correction }: Iterate): boolean {
  const { scales } = system
  return (
    isRounding(system, correction, y) && isRounding(system, multiplyRows(correction, scales), multiplyRows(y, scales))
  )
}

function backwardErrors(
  { scales, norm }: System,
  { y, residual }: Iterate,
  c: Float64Array,
): Pick<ErrorBounds, 'backwardError' | 'componentwiseBackwardError'> {
  const order = scales.length
  const [r, x, b] = [divideRows(residual.values, scales), multiplyRows(y, scales), divideRows(c, scales)].map((v) =>
    largest(moduli(v, order)),
  )
  const ratios = moduli(residual.values, order).map((size, i) => size && size / residual.sizes[i])
  // A norm that has overflowed is replaced by a smaller one, which can only overstate the error.
  return {
    backwardError: r && r / (Math.min(norm, Number.MAX_VALUE) * x + b),
    componentwiseBackwardError: largest(ratios),
  }
}

/** For any correction d, x* − x = d + A⁻¹ (r − A d). The second term is at most ‖ |A⁻¹| |r − A d| ‖∞, and is small. */
function forwardBound(system: System, { y, residual, correction }: Iterate): number {
  if (!isRounding(system, correction, y, CONVERGED_LEVEL)) return Number.POSITIVE_INFINITY
  const { scales } = system
  const order = scales.length
  const roundoff = unitRoundoff('float64')
  const sizesOfR = moduli(residual.values, order)
  const leftover = moduli(residualOf(system, correction, residual.values).values, order).map(
    (size, i) => size + roundoff * sizesOfR[i] + order * roundoff ** 2 * residual.sizes[i], // with the errors of r
  )
  const [d, x] = [correction, y].map((v) => largest(moduli(multiplyRows(v, scales), order)))
  const error = d + ESTIMATE_MARGIN * inverseNorm(system, scales, leftover)
  return error && Math.max(unitRoundoff(system.dtype), error / x)
}

/** Then the factor may not resemble A in some direction, and small corrections prove nothing (Demmel et al., 2006). */
function isNearlySingular(system: System): boolean {
  const ones = system.scales.map(() => 1)
  const roundings = Math.max(ESTIMATE_MARGIN, Math.sqrt(ones.length))
  return roundings * unitRoundoff(system.dtype) * inverseNorm(system, ones, ones) >= 1
}

/** An estimate of ‖diag(left) (S A S)⁻¹ diag(right)‖∞. */
function inverseNorm({ dtype, solve }: System, left: Float64Array, right: Float64Array): number {
  return estimateOneNorm({
    dtype: isComplex(dtype) ? 'complex128' : 'float64',
    rows: left.length,
    apply: (v) => multiplyRows(solve(multiplyRows(v, left)), right),
    applyAdjoint: (v) => multiplyRows(solve(multiplyRows(v, right)), left),
  })
}

/** The power of two that brings `size` near 1. */
function normalizer(size: number): number {
  return 2 ** Math.max(-MAX_SCALE_EXPONENT, Math.min(-Math.round(Math.log2(size)), MAX_SCALE_EXPONENT))
}

function largest(v: Float64Array): number {
  return v.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
}

function scaled(v: Float64Array, factor: number): Float64Array {
  return v.map((value) => value * factor)
}

/** diag(factors) v, for a real or complex v. */
function multiplyRows(v: Float64Array, factors: Float64Array): Float64Array {
  const shift = v.length > factors.length ? 1 : 0
  return v.map((value, at) => value * factors[at >> shift])
}

function divideRows(v: Float64Array, divisors: Float64Array): Float64Array {
  return multiplyRows(
    v,
    divisors.map((divisor) => 1 / divisor),
  )
}
