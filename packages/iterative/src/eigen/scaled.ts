/** The caller's matrix or function in double precision, divided by a power of two that brings it near 1. */
import { ChollaError, type DenseMatrix, type SparseMatrix, type StoredMatrix } from '@cholla/core'
import { view } from '@cholla/core/internal'
import { norm as matrixNorm } from '@cholla/sparse'
import { canonical, csc, hermitianLower, nonzerosOf, toGeneral } from '@cholla/sparse/internal'
import { convert } from '@cholla/storage'
import { type LinearOperator, type Operator, operatorOf } from '../operator.ts'
import { type Apply, sparseProducts } from '../products.ts'
import { fillRandom, largest, newVector, norm, scale } from '../vectors.ts'

/** With both triangles. */
export type Entries = SparseMatrix<'float64' | 'complex128'>

export interface Scaled extends Operator {
  /** What the caller's matrix was divided by. */
  readonly unit: number
  /** √(‖A‖₁ ‖A‖∞), or for a function an estimate of ‖A‖₂ from below. 1 in place of 0. */
  readonly norm: number
  /** The geometric mean of the nonzero numbers, which a few huge penalty terms hardly move. */
  readonly typical: number
  /** Absent for a function. */
  readonly entries?: Entries
}

/** Steps of the power method for the norm of a function, of which only the order of magnitude matters. */
const POWER_STEPS = 6

/** A matrix is taken as Hermitian if it is so up to rounding, unless `hermitian` says which it is. */
export function scaledOperator(name: string, a: LinearOperator, hermitian: boolean | undefined): Scaled {
  const operator = operatorOf(name, a)
  if (!('format' in a)) return scaledFunction(operator, hermitian ?? false)
  const given = a.format === 'csc' ? canonical(a) : sparseOf(a)
  const mayBeHermitian = hermitian !== false && a.rows === a.cols
  const lower = mayBeHermitian
    ? unless(hermitian ? [] : ['NOT_SYMMETRIC'], () => hermitianLower(name, given))
    : undefined
  const whole = toGeneral(lower ?? given)
  const unit = unitOf(largest(whole.values))
  const values = newVector(whole.values.length)
  let [logs, nonzeros] = [0, 0]
  for (let p = 0; p < values.length; p++) {
    values[p] = whole.values[p] / unit
    if (values[p] === 0) continue
    logs += Math.log(Math.abs(values[p]))
    nonzeros++
  }
  const entries: Entries = csc(operator.width === 1 ? 'float64' : 'complex128', whole, values, 'general')
  return {
    ...operator,
    ...sparseProducts(entries, lower !== undefined),
    hermitian: lower !== undefined,
    unit,
    norm: Math.sqrt(matrixNorm(entries, 'one') * matrixNorm(entries, 'infinity')) || 1,
    typical: Math.exp(logs / (nonzeros || 1)),
    entries,
  }
}

/** The result of `action`, or undefined if it fails with one of `codes`. */
export function unless<T>(codes: readonly ChollaError['code'][], action: () => T): T | undefined {
  try {
    return action()
  } catch (error) {
    if (error instanceof ChollaError && codes.includes(error.code)) return undefined
    throw error
  }
}

function unitOf(size: number): number {
  return size === 0 ? 1 : 2 ** Math.max(-1022, Math.min(1023, Math.floor(Math.log2(size))))
}

function scaledFunction(a: Operator, hermitian: boolean): Scaled {
  const [x, y] = [fillRandom(newVector(a.width * a.cols), -2), newVector(a.width * a.rows)]
  let size = 0
  for (let step = 0; step < POWER_STEPS && norm(x) > 1e-300; step++) {
    scale(1 / norm(x), x)
    a.apply(x, y)
    size = Math.max(size, norm(y))
    scale(1 / unitOf(size), y)
    if (a.rows === a.cols) x.set(y)
    else a.applyAdjoint(y, x)
  }
  const unit = unitOf(size)
  const [apply, applyAdjoint] = [timesNumber(1 / unit, a.apply), timesNumber(1 / unit, a.applyAdjoint)]
  return { ...a, apply, applyAdjoint, hermitian, unit, norm: size / unit || 1, typical: 1 }
}

export function timesNumber(factor: number, apply: Apply): Apply {
  return (x, y) => {
    apply(x, y)
    scale(factor, y)
  }
}

function sparseOf(a: DenseMatrix | StoredMatrix): SparseMatrix {
  if (a.format === 'dense') return nonzerosOf(a)
  const { dtype, rows, data, ld, bandwidth } = convert(a, 'band', { triangle: 'lower' })
  // A lower band is a dense matrix whose columns are one entry closer together.
  return nonzerosOf(view(dtype, rows, rows, data, 0, ld - 1), bandwidth)
}
