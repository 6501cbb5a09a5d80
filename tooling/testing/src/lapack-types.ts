/** The kinds of positive definite matrix that LAPACK's own tests run over. */
import type { DenseMatrix, DType } from '../../../packages/core/src/index.ts'
import { roundoffOf } from './dense-checks.ts'
import { randomDense, tabulate } from './dense-generators.ts'

export interface TestMatrix {
  readonly name: string
  /** Hermitian, with both triangles filled. */
  readonly a: DenseMatrix
  /** The condition number in the 2-norm, before rounding. Infinity with a zero row. */
  readonly condition: number
  /** The row and column that are zero, where Cholesky must fail. Without one, `a` is positive definite. */
  readonly zeroRow?: number
}

/** This many reflections fill a matrix and hide its spectrum from its diagonal, in O(n²) time. */
const REFLECTIONS = 6

/**
 * Diagonal; condition 2, √(0.1/ε) and 0.1/ε; scaled near underflow and overflow; and, unless n is 0, with a zero first,
 * middle and last row. With `padding`, each is a view with that many NaN guard cells around each column.
 */
export function lapackTestMatrices(dtype: DType, n: number, seed = 1, padding = 0): TestMatrix[] {
  const roundoff = roundoffOf(dtype)
  const tiny = (roundoff > 2 ** -53 ? 2 ** -126 : 2 ** -1022) / (8 * roundoff)
  const rounded = (entries: Float64Array, scale = 1, zeroRow = -1): DenseMatrix =>
    tabulate(
      dtype,
      n,
      n,
      (i, j) => {
        if (i === zeroRow || j === zeroRow) return [0, 0]
        const at = 2 * (Math.max(i, j) + n * Math.min(i, j))
        return [scale * entries[at], i === j ? 0 : Math.sign(i - j) * scale * entries[at + 1] + 0]
      },
      padding,
    )
  const withCondition = (condition: number): Float64Array => mixed(spectrum(n, condition), dtype, n, seed)
  const [mild, moderate, severe] = [2, Math.sqrt(0.1 / roundoff), 0.1 / roundoff]
  const benign = withCondition(mild)
  const zeroRows = n === 0 ? [] : Object.entries({ first: 0, middle: n >> 1, last: n - 1 })
  return [
    { name: 'diagonal', a: rounded(spectrum(n, mild)), condition: mild },
    { name: 'condition 2', a: rounded(benign), condition: mild },
    { name: 'condition √(0.1/ε)', a: rounded(withCondition(moderate)), condition: moderate },
    { name: 'condition 0.1/ε', a: rounded(withCondition(severe)), condition: severe },
    { name: 'near underflow', a: rounded(benign, tiny), condition: mild },
    { name: 'near overflow', a: rounded(benign, 1 / tiny), condition: mild },
    ...zeroRows.map(([place, zeroRow]) => ({
      name: `zero ${place} row`,
      a: rounded(benign, 1, zeroRow),
      condition: Number.POSITIVE_INFINITY,
      zeroRow,
    })),
  ]
}

/** A diagonal that falls geometrically from 1 to 1 / `condition`, as interleaved complex entries. */
function spectrum(n: number, condition: number): Float64Array {
  const entries = new Float64Array(2 * n * n)
  for (let k = 0; k < n; k++) entries[2 * k * (n + 1)] = condition ** (-k / Math.max(1, n - 1))
  return entries
}

/** Overwrites A with Q A Qᴴ, for a random unitary Q that is real if `dtype` is. */
function mixed(a: Float64Array, dtype: DType, n: number, seed: number): Float64Array {
  const vectors = randomDense('complex128', n, REFLECTIONS, seed).data
  for (let k = 0; k < REFLECTIONS; k++) {
    const v = Float64Array.from(vectors.subarray(2 * n * k, 2 * n * (k + 1)))
    if (!dtype.startsWith('complex')) for (let i = 0; i < n; i++) v[2 * i + 1] = 0
    const length = Math.hypot(...v)
    for (let at = 0; at < v.length; at++) v[at] /= length
    reflect(a, v, n)
  }
  return a
}

/** A = H A H for H = I − 2 v vᴴ, which is A − v wᴴ − w vᴴ with w = 2 (A v − (vᴴ A v) v). */
function reflect(a: Float64Array, v: Float64Array, n: number): void {
  const w = new Float64Array(2 * n)
  for (let j = 0, at = 0; j < 2 * n; j += 2) {
    for (let i = 0; i < 2 * n; i += 2, at += 2) {
      w[i] += a[at] * v[j] - a[at + 1] * v[j + 1]
      w[i + 1] += a[at] * v[j + 1] + a[at + 1] * v[j]
    }
  }
  const quotient = w.reduce((sum, value, at) => sum + value * v[at], 0)
  for (let at = 0; at < 2 * n; at++) w[at] = 2 * (w[at] - quotient * v[at])
  for (let j = 0, at = 0; j < 2 * n; j += 2) {
    for (let i = 0; i < 2 * n; i += 2, at += 2) {
      a[at] -= v[i] * w[j] + v[i + 1] * w[j + 1] + (w[i] * v[j] + w[i + 1] * v[j + 1])
      a[at + 1] -= v[i + 1] * w[j] - v[i] * w[j + 1] + (w[i + 1] * v[j] - w[i] * v[j + 1])
    }
  }
}
