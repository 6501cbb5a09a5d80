import { dense } from '@cholla/core'
import {
  adjointOf,
  differenceOf,
  entryAt,
  errorOf,
  oneNormOf,
  productOf,
  randomDense,
  randomPermutation,
  roundoffOf,
  scrambled,
  tabulate,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { multiply, norm, permute, sparse, transpose } from '../src/index.ts'
import { canonical } from '../src/internal.ts'
import { anyDType, anySparse, entriesOf } from './arbitraries.ts'

/** The same matrix as canonical and scrambled columns, and as a padded dense view. */
function formsOf(a) {
  const full = toDense(a)
  return [a, scrambled(a), tabulate(a.dtype, a.rows, a.cols, (i, j) => entryAt(full, i, j), 2)]
}

function expectEntries(result, a, source) {
  const full = toDense(a)
  const expected = tabulate(a.dtype, result.rows, result.cols, (i, j) => entryAt(full, ...source(i, j)))
  expect(entriesOf(toDense(result))).toEqual(entriesOf(expected))
  expect(canonical(result)).toBe(result)
}

test('transpose swaps rows and columns', () => {
  fc.assert(
    fc.property(anySparse, (a) => {
      const result = transpose(scrambled(a))
      expect(result).toMatchObject({ rows: a.cols, cols: a.rows, symmetry: a.symmetry })
      expectEntries(result, a, (i, j) => [j, i])
    }),
  )
})

test('permute gives A(p, q), and keeps the symmetry for A(p, p)', () => {
  fc.assert(
    fc.property(anySparse, fc.nat(), (a, seed) => {
      const [p, q] = [randomPermutation(a.rows, seed), randomPermutation(a.cols, seed + 1)]
      expectEntries(permute(scrambled(a), p, q), a, (i, j) => [p[i], q[j]])
      expectEntries(permute(a, null, q), a, (i, j) => [i, q[j]])
      if (a.rows !== a.cols) return
      expectEntries(permute(a, p), a, (i, j) => [p[i], p[j]])
      expect(permute(a, p).symmetry).toBe(a.symmetry)
    }),
  )
})

test('multiply agrees with a plain product, for every mix of dtypes', () => {
  fc.assert(
    fc.property(anySparse, anyDType, fc.nat(3), (a, dtype, cols) => {
      const x = randomDense(dtype, a.cols, cols, 7, 1)
      const expected = productOf(toDense(a), x)
      for (const form of formsOf(a)) {
        const product = multiply(form, x)
        expect(product).toMatchObject({ rows: a.rows, cols })
        expect(roundoffOf(product.dtype)).toBe(roundoffOf(a.dtype))
        expect(oneNormOf(differenceOf(product, expected))).toBeLessThan(100 * roundoffOf(a.dtype))
      }
    }),
  )
})

test('a vector gives a typed array', () => {
  const a = sparse({ rows: 2, cols: 2, row: [0, 1], col: [0, 0], values: Float32Array.of(2, 3), symmetry: 'symmetric' })
  expect(multiply(a, [1, 10])).toEqual(Float32Array.of(32, 3))
})

test('norms agree with their definitions', () => {
  fc.assert(
    fc.property(anySparse, (a) => {
      const full = toDense(a)
      const sizes = entriesOf(full).flatMap((row) => row.map((entry) => Math.hypot(...entry)))
      for (const form of formsOf(a)) {
        expect(norm(form, 'one')).toBeCloseTo(oneNormOf(full), 12)
        expect(norm(form, 'infinity')).toBeCloseTo(oneNormOf(adjointOf(full)), 12)
        expect(norm(form, 'frobenius')).toBeCloseTo(Math.hypot(...sizes), 12)
        expect(norm(form, 'max')).toBeCloseTo(Math.max(0, ...sizes), 12)
      }
    }),
  )
})

test.each(['one', 'infinity', 'frobenius', 'max'])('the %s norm survives extreme scales and shows NaN', (kind) => {
  for (const scale of [1e300, 1e-300]) {
    expect(norm(dense([[{ re: 3 * scale, im: 4 * scale }]]), kind) / scale).toBeCloseTo(5, 12)
  }
  expect(norm(dense([[1, Number.NaN, 2]]), kind)).toBeNaN()
})

const wide = sparse({ rows: 2, cols: 3, row: [0], col: [2], values: [1] })

test.each([
  [() => multiply(wide, [1, 2]), /length 3/],
  [() => multiply([[1]], [1]), /dense\(\) or sparse\(\)/],
  [() => multiply(wide, wide), /a row for each column/],
  [() => multiply(wide), /dense matrix/],
  [() => norm(wide, 2), /'frobenius'/],
  [() => permute(wide, [0, 1]), /square/],
  [() => permute(wide, [0, 1], [0, 1, 1]), /not a permutation/],
  [() => transpose(null), /sparse matrix/],
])('bad arguments are refused: %s', (action, message) => {
  expect(errorOf(action)).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) })
})
