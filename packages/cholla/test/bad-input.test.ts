import { backwardErrorOf, errorOf, sparseOf, toDense } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { analyze, ChollaError, cholesky, dense, solve, sparse } from '../src/index.ts'

/** 4 on the diagonal of a general 4 × 4 matrix, plus entries [row, col, value]. */
function fourPlus(...extra) {
  const entries = [0, 1, 2, 3].map((i) => [i, i, 4]).concat(extra)
  const listed = entries.map(([i, j, value]) => [i, j, [value, 0]])
  return sparseOf('float64', 4, 4, listed)
}

const LINK = [
  [1, 0, 1],
  [0, 1, 1],
]
const good = fourPlus(...LINK)
const b = [1, 2, 3, 4]

function expectRefusal(action, code, message, details = {}) {
  const error = errorOf(action)
  expect(error).toBeInstanceOf(ChollaError)
  expect(error).toMatchObject({ code, message: expect.stringMatching(message), ...details })
}

describe.each([
  ['sparse', (a) => a],
  ['dense', toDense],
])('a %s matrix', (_, stored) => {
  const failures = [
    ['NON_FINITE', /NaN at row 2, column 2/, [2, 2, Number.NaN], {}],
    ['NON_FINITE', /Infinity at row 0, column 1/, [0, 1, Number.POSITIVE_INFINITY], {}],
    ['NOT_SYMMETRIC', /\(1, 0\)/, [1, 0, 1], {}],
    ['NOT_POSITIVE_DEFINITE', /row 2/, [2, 2, -5], { index: 2 }],
    ['NOT_POSITIVE_DEFINITE', /row 3/, [3, 3, -4], { index: 3 }],
  ]

  test.each(failures)('gets %s for %s', (code, message, entry, details) => {
    const a = stored(fourPlus(...LINK, entry))
    const before = structuredClone(a)
    expectRefusal(() => cholesky(a), code, message, details)
    if (code === 'NON_FINITE') expectRefusal(() => solve(a, b), code, message, details)
    expect(a).toEqual(before)
  })

  test.each(failures)('is not solved after a refactor with %s, until one succeeds', (code, message, entry) => {
    const factor = cholesky(stored(good))
    expectRefusal(() => factor.refactor(stored(fourPlus(...LINK, entry))), code, message)
    for (const use of ['solve', 'logDet', 'rcond', 'lower']) expectRefusal(() => factor[use](b), code, /last refactor/)
    const next = fourPlus(...LINK, [2, 2, 1])
    factor.refactor(stored(next))
    expect(backwardErrorOf(next, factor.solve(b), b)).toBeLessThan(1e-15)
  })

  test.each([
    ['NON_FINITE', /b holds NaN at row 1/, [1, Number.NaN, 3, 4]],
    ['NON_FINITE', /Infinity/, dense([[1], [2], [3], [Number.NEGATIVE_INFINITY]])],
    ['INVALID_ARGUMENT', /length 4/, [1, 2, 3]],
    ['INVALID_ARGUMENT', /4 rows/, dense([b])],
    ['INVALID_ARGUMENT', /b\[1\]/, [1, null, 3, 4]],
    ['INVALID_ARGUMENT', /dense matrix/, good],
    ['INVALID_ARGUMENT', /dense matrix/, undefined],
  ])('refuses b with %s, %s', (code, message, bad) => {
    expectRefusal(() => solve(stored(good), bad), code, message)
    expectRefusal(() => cholesky(stored(good)).solve(bad), code, message)
  })

  test.each([
    [{ thread: 2 }, /no option 'thread'.*threads/],
    [{ threads: 0 }, /threads/],
    [{ kernels: 'fast' }, /kernels/],
    [{ triangle: 'L' }, /triangle/],
    [{ onProgress: true }, /onProgress/],
    [{ ordering: 'best' }, /ordering/],
    [{ ordering: [0, 1, 1, 3] }, /ordering/],
    [{ ordering: [0, 1, 2, 4] }, /ordering/],
    [{ ordering: [0, 1, 2] }, /ordering/],
    [{ analysis: {} }, /analysis/],
    [null, /options/],
  ])('refuses the options %j', (options, message) => {
    expectRefusal(() => cholesky(stored(good), options), 'INVALID_ARGUMENT', message)
    expectRefusal(() => solve(stored(good), b, options), 'INVALID_ARGUMENT', message)
  })

  test('must be square for Cholesky', () => {
    const tall = stored(sparseOf('float64', 4, 3, []))
    expectRefusal(() => cholesky(tall), 'INVALID_ARGUMENT', /square/)
    expectRefusal(() => solve(tall, b, { triangle: 'lower' }), 'INVALID_ARGUMENT', /square/)
  })
})

test.each([[undefined], [null], [[[1]]], [{ format: 'csr' }]])('%j is not a matrix', (a) => {
  for (const call of [() => solve(a, [1]), () => cholesky(a), () => analyze(a)]) {
    expectRefusal(call, 'INVALID_ARGUMENT', /sparse\(\) makes/)
  }
})

test('an option that does not apply is refused, unless it changes nothing', () => {
  expectRefusal(() => cholesky(toDense(good), { ordering: 'amd' }), 'INVALID_ARGUMENT', /for sparse matrices/)
  expectRefusal(() => analyze(good, { kernels: 'simd' }), 'INVALID_ARGUMENT', /analyze has no option 'kernels'/)
  expectRefusal(() => analyze(good, { threads: 0 }), 'INVALID_ARGUMENT', /threads must be/)
  const factor = cholesky(toDense(good), { ordering: 'natural', analysis: undefined })
  expect(factor.permutation).toEqual(Int32Array.of(0, 1, 2, 3))
})

test('indices out of range and a triangle given twice are refused', () => {
  const triplets = { rows: 2, cols: 2, row: [1, 0], col: [0, 1], values: [1, 1] }
  expectRefusal(() => sparse({ ...triplets, row: [2, 0] }), 'INVALID_ARGUMENT', /row\[0\]/)
  expectRefusal(() => sparse({ ...triplets, symmetry: 'symmetric' }), 'INVALID_ARGUMENT', /both given/)
  const outside = { ...good, rowIndex: good.rowIndex.map((i) => i + 1) }
  for (const call of [cholesky, analyze, (a) => solve(a, b)]) {
    expectRefusal(() => call(outside), 'INVALID_ARGUMENT', /rowIndex/)
  }
})

test("the failed pivot is named in the caller's numbering", () => {
  const a = fourPlus(...LINK, [0, 0, -5])
  expectRefusal(() => cholesky(a, { ordering: [3, 1, 0, 2] }), 'NOT_POSITIVE_DEFINITE', /row 0/, { index: 0 })
})

test.each([
  ['equal column counts', fourPlus([2, 0, 1], [0, 2, 1])],
  ['an entry more', fourPlus(...LINK, [3, 2, 1], [2, 3, 1])],
  ['an entry less', fourPlus()],
  ['another size', sparseOf('float64', 1, 1, [[0, 0, [1, 0]]])],
])('an analysis or a refactor with %s is a mismatch', (_, other) => {
  expectRefusal(() => cholesky(other, { analysis: analyze(good) }), 'PATTERN_MISMATCH', /pattern/)
  const factor = cholesky(good)
  expectRefusal(() => factor.refactor(other), 'PATTERN_MISMATCH', /pattern/)
  expectRefusal(() => factor.solve(b), 'PATTERN_MISMATCH', /last refactor/)
})

test('a pattern changed in place is a mismatch too', () => {
  const a = sparse({
    rows: 3,
    cols: 3,
    row: [0, 1, 1, 2],
    col: [0, 0, 1, 2],
    values: [4, 1, 4, 4],
    symmetry: 'symmetric',
  })
  const factor = cholesky(a)
  a.rowIndex[1] = 2
  expectRefusal(() => factor.refactor(a), 'PATTERN_MISMATCH', /pattern/)
})
