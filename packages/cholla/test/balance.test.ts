/** A factor that is only near A, where huge rows or unknowns hide the others from the backward error. */
import { tabulate } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cholesky, convert, dense, gallery, ldl, lu, multiply, solve, sparse, toRows, tril } from '../src/index.ts'
import { largestInColumns } from '../src/square/rounding.ts'

/** A Laplacian whose diagonal is stretched, with a penalty in one row. */
function penalized(penalty, stretch = 1, row = 0) {
  const rows = toRows(gallery('laplace2d:10'))
  for (const [i, entries] of rows.entries()) entries[i] = i === row ? penalty : stretch * entries[i]
  return dense(rows)
}

const truth = Float64Array.from({ length: 100 }, (_, i) => 2 + Math.cos(i))
const errorIn = (x) => Math.max(...x.map((value, i) => Math.abs(value - truth[i])))
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const FORMATS = [(a) => a, sparse, (a) => convert(a, 'band'), (a) => convert(a, 'rfp')]

test('a near factor solves the rows beside a penalty, in any format', () => {
  const cases = fc.tuple(
    fc.integer({ min: 3, max: 30 }),
    fc.constantFrom(1 + 1e-9, 1.001, 1.1),
    fc.nat(99),
    fc.constantFrom(...FORMATS),
    fc.constantFrom(cholesky, lu),
  )
  fc.assert(
    fc.property(cases, ([digits, stretch, row, format, factorize]) => {
      const a = format(penalized(10 ** digits, stretch, row))
      const solution = solve(a, multiply(a, truth), { factor: factorize(penalized(10 ** digits, 1, row)) })
      expect(errorIn(solution.x)).toBeLessThan(1e-10)
      expect(solution.backwardError).toBeLessThan(5e-15)
      expect(codesOf(solution)).not.toContain('INACCURATE')
    }),
  )
})

test.each([
  ['mixed precision', { precision: 'mixed' }],
  ['regularization', { signs: Array(100).fill(1), regularization: 1e-4 }],
])('so does %s', (_, options) => {
  for (const penalty of [1e8, 1e10, 1e12]) {
    const a = sparse(penalized(penalty))
    const { x, stage } = solve(a, multiply(a, truth), options)
    expect([errorIn(x) < 1e-10, stage]).toEqual([true, 'refinement'])
  }
})

test('pivots that a penalty makes look tiny are replaced, but not silently', () => {
  const a = sparse(penalized(1e15))
  expect(codesOf(solve(a, multiply(a, truth), { signs: Array(100).fill(1) }))).toContain('INACCURATE')
})

test('a factor that cannot mend them is blamed', () => {
  const a = penalized(1e30)
  const wrong = dense(toRows(a).map((row, i) => row.map((value, j) => (i === j ? value * 1e4 ** Math.sin(i) : 0))))
  const { backwardError, warnings } = solve(a, multiply(a, truth), { factor: cholesky(wrong) })
  expect(backwardError).toBeLessThan(5e-15)
  expect(warnings[0]).toEqual({ code: 'INACCURATE', message: expect.stringMatching(/largest rows.*not belong to A/) })
})

test.each([cholesky, ldl, lu])("the condition that counts is A's, and not the factor's", (factorize) => {
  const diagonal = (last) => dense({ rows: 2, cols: 2, data: [1, 0, 0, last] })
  const solution = solve(diagonal(1e-20), [1, 1e-20], { factor: factorize(diagonal(1)) })
  expect([[...solution.x], codesOf(solution)]).toEqual([[1, expect.closeTo(1, 12)], ['ILL_CONDITIONED']])
})

test.each([
  [1e300, 1e290, 1e300],
  [1e-290, 1e-300, 1e-300],
  [1e8, 1, 1e305],
])('an exact factor of diag(%d, %d) raises no alarm at b = %d', (first, last, size) => {
  const a = dense({ rows: 2, cols: 2, data: [first, 0, 0, last] })
  const { x, warnings } = solve(a, [size, size], { factor: cholesky(a) })
  expect([x[1] / (size / last), warnings]).toEqual([expect.closeTo(1, 14), []])
})

test('a near factor that leaves no digit of a tiny column says so', () => {
  const graded = (stretch) => dense({ rows: 2, cols: 2, data: [2 * stretch, 1, 1e-15, 3e-15 * stretch] })
  expect(codesOf(solve(graded(1), [2, 1], { factor: lu(graded(1.1)) }))).toEqual(['ILL_CONDITIONED'])
})

test('unknowns in widely different units get all their digits, from a near or a mixed factor', () => {
  const cases = fc.tuple(
    fc.integer({ min: 4, max: 12 }),
    fc.constantFrom('float64', 'complex128'),
    fc.constantFrom((a) => a, sparse),
    fc.integer(),
  )
  fc.assert(
    fc.property(cases, ([digits, dtype, format, seed]) => {
      const n = 12
      const unit = (j) => 10 ** ((-digits * j) / (n - 1))
      const entry = (i, j, part) => Math.sin(seed + 7 * i + j * j + part)
      const graded = (diagonal) =>
        format(
          tabulate(dtype, n, n, (i, j) => [0, 1].map((part) => unit(j) * (i === j ? diagonal : entry(i, j, part)))),
        )
      const a = graded(n)
      const x = tabulate(dtype, n, 2, (i, j) => [(1 + j) / unit(i), 1 / unit(i)])
      for (const options of [{ precision: 'mixed' }, { factor: lu(graded(1.01 * n)) }]) {
        const solution = solve(a, multiply(a, x), options)
        expect(Math.max(...solution.x.data.map((value, at) => Math.abs(value / x.data[at] - 1)))).toBeLessThan(1e-11)
        expect([solution.stage === 'double', codesOf(solution).includes('INACCURATE')]).toEqual([false, false])
      }
    }),
  )
})

test.each([1e-5, 1e-7])('so do those of a symmetric matrix in units of %d, however it is stored', (unit) => {
  const graded = (diagonal) => dense({ rows: 2, cols: 2, data: [diagonal, unit, unit, diagonal * unit ** 2] })
  const b = [7, 13 * unit]
  const triangle = (a) => ({ ...tril(sparse(a)), symmetry: 'symmetric' })
  const solutions = [
    ...[triangle, ...FORMATS].map((format) => solve(format(graded(4)), b, { factor: cholesky(graded(4.000001)) })),
    ...[triangle, sparse].map((format) => solve(format(graded(4)), b, { precision: 'mixed' })),
  ]
  for (const { x } of solutions) expect([x[0], x[1] * unit]).toEqual([expect.closeTo(1, 11), expect.closeTo(3, 11)])
})

test('a near factor on which plain refinement fails is still used with the columns balanced', () => {
  const graded = (stretch) => dense({ rows: 2, cols: 2, data: [2e12 * stretch, 1e12, 1, 2 * stretch] })
  const { x, warnings } = solve(graded(1), multiply(graded(1), [1, 1]), { factor: lu(graded(1.001)) })
  expect([[...x], warnings]).toEqual([[expect.closeTo(1, 12), expect.closeTo(1, 1)], []])
})

test('the size of a column counts the part that is stored as a row', () => {
  const full = dense({ rows: 3, cols: 3, data: [1, 2, 3, 2, 4, 5, 3, 5, 0] })
  for (const a of [full, { ...tril(sparse(full)), symmetry: 'symmetric' }]) {
    expect([...largestInColumns(a, Float64Array.of(8, 1, 4))]).toEqual([12, 20, 24])
  }
})
