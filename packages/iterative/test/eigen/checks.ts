import type { DenseMatrix, Matrix } from '@cholla/core'
import { multiply } from '@cholla/sparse'
import { adjointOf, differenceOf, entryAt, oneNormOf, productOf, sparseOf, tabulate } from '@cholla/testing'
import { expect } from 'vitest'

export function diagonalOf(values: readonly number[], rows = values.length) {
  return sparseOf(
    'float64',
    rows,
    values.length,
    values.map((value, i) => [i, i, [value, 0]]),
  )
}

/** The eigenvalues of the Laplacian on a grid of side k, ascending. */
export function gridSpectrum(k: number, dimensions: number): number[] {
  const line = Array.from({ length: k }, (_, i) => 2 - 2 * Math.cos(((i + 1) * Math.PI) / (k + 1)))
  const rest = dimensions > 1 ? gridSpectrum(k, dimensions - 1) : [0]
  return line.flatMap((value) => rest.map((other) => value + other)).sort((a, b) => a - b)
}

export function expectValues(result: { reason: string; values: Float64Array }, expected: number[], digits = 11) {
  expect(result.reason).toBe('converged')
  expect([...result.values]).toEqual(expected.map((value) => expect.closeTo(value, digits)))
}

/** Xᴴ B X = I */
export function expectOrthonormal(x: DenseMatrix, b?: Matrix) {
  const gram = productOf(adjointOf(x), b ? multiply(b, x) : x)
  const identity = tabulate(x.dtype, x.cols, x.cols, (i, j) => [+(i === j), 0])
  expect(oneNormOf(differenceOf(gram, identity))).toBeLessThan(1e-11)
}

/** Y = X diag(values), where the values are real or pairs. */
export function expectMultiples(y: DenseMatrix, x: DenseMatrix, values: Float64Array) {
  const scaled = tabulate(x.dtype, x.rows, x.cols, (i, j) => {
    const [re, im] = values.length > x.cols ? values.subarray(2 * j) : [values[j], 0]
    const [xRe, xIm] = entryAt(x, i, j)
    return [re * xRe - im * xIm, re * xIm + im * xRe]
  })
  expect(oneNormOf(differenceOf(y, scaled))).toBeLessThan(1e-9 * Math.max(1, oneNormOf(y)))
}
