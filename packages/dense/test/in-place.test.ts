import { dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  entryAt,
  errorOf,
  factorRatio,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  sameBits,
  setEntry,
  solveRatio,
  tabulate,
  triangleOf,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { potrf, potrs } from '../src/index.ts'

const countNaN = (a) => a.data.reduce((count, value) => count + Number.isNaN(value), 0)

/** Factors and solves with NaN in the other triangle and in the guard cells. */
function checkRoundTrip(dtype, n, triangle, sides, padding, options = {}) {
  const a = randomDefinite(dtype, n, n)
  const isStored = (i, j) => (triangle === 'lower' ? i >= j : i <= j)
  const factor = tabulate(
    dtype,
    n,
    n,
    (i, j) => (isStored(i, j) ? entryAt(a, i, j) : [Number.NaN, Number.NaN]),
    padding,
  )
  const guards = countNaN(factor)
  potrf(factor, { triangle, ...options })
  expect(countNaN(factor)).toBe(guards)
  const stored = triangleOf(factor, triangle)
  expect(factorRatio(a, triangle === 'lower' ? stored : adjointOf(stored))).toBeLessThan(RATIO_LIMIT)

  for (const cols of sides) {
    const b = randomDense(dtype, n, cols, 3, padding)
    const x = cloneDense(b)
    potrs(factor, x, { triangle, ...options })
    expect(countNaN(x)).toBe(countNaN(b))
    expect(solveRatio(a, x, b)).toBeLessThan(RATIO_LIMIT)
  }
}

test("small matrices meet LAPACK's ratios on both kernel sets", () => {
  const triangles = fc.constantFrom('lower', 'upper')
  const kernelSets = fc.constantFrom('simd', 'reference')
  fc.assert(
    fc.property(
      fc.constantFrom(...ALL_DTYPES),
      fc.nat(70),
      triangles,
      fc.nat(3),
      kernelSets,
      (dtype, n, triangle, padding, kernels) => checkRoundTrip(dtype, n, triangle, [0, 1, 5], padding, { kernels }),
    ),
    { numRuns: 40 },
  )
})

test.each([
  ['float64', 384, 'upper'],
  ['float64', 513, 'lower'],
  ['float32', 385, 'lower'],
  ['complex64', 385, 'upper'],
  ['complex128', 384, 'lower'],
])("%s of order %i, %s, meets LAPACK's ratios", (dtype, n, triangle) => checkRoundTrip(dtype, n, triangle, [1, 3], 1))

test('more right-hand sides than a leaf has columns', () => checkRoundTrip('float64', 9, 'lower', [800], 0))

test.each([5, 400])('a failure at order %i names its pivot and leaves the matrix as it was', (n) => {
  const a = randomDefinite('float64', n)
  setEntry(a, n - 2, n - 2, [-1, 0])
  const before = cloneDense(a)
  expect(errorOf(() => potrf(a))).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: n - 2 })
  expect(sameBits(a.data, before.data)).toBe(true)
})

test.each([
  [() => potrf(dense([[1, 2]])), 'INVALID_ARGUMENT', /square/],
  [() => potrf(dense([[1]]), { triangle: 'L' }), 'INVALID_ARGUMENT', /triangle/],
  [() => potrf(dense([[1]]), { uplo: 'upper' }), 'INVALID_ARGUMENT', /no option 'uplo'/],
  [() => potrs(dense([[1]]), dense([[1]]), { pivots: 1 }), 'INVALID_ARGUMENT', /no option 'pivots'/],
  [() => potrf(dense([[Infinity]])), 'NON_FINITE', /row 0, column 0/],
  [() => potrf(dense([[{ re: 1, im: 1 }]])), 'NOT_SYMMETRIC', /not real/],
  [() => potrs(dense([[1]]), dense([[1], [2]])), 'INVALID_ARGUMENT', /B.rows/],
  [() => potrs(dense([[1]]), dense([[1]], { dtype: 'float32' })), 'INVALID_ARGUMENT', /B.dtype/],
  [() => potrs(dense([[0]]), dense([[1]])), 'INVALID_ARGUMENT', /no Cholesky factor/],
  [() => potrs(dense([[1]]), dense([[Number.NaN]])), 'NON_FINITE', /^B/],
])('bad input %# is refused', (action, code, message) => {
  expect(errorOf(action)).toMatchObject({ code, message: expect.stringMatching(message) })
})
