import {
  allEntries,
  errorOf,
  randomSparse,
  randomSparseDefinite,
  scrambled,
  sparseOf,
  storedEntries,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { hermitianLower, lowerPattern } from '../src/internal.ts'
import { anyDType } from './arbitraries.ts'

const anyDefinite = fc.tuple(anyDType, fc.nat(20), fc.nat(4), fc.nat()).map((recipe) => randomSparseDefinite(...recipe))

const patternOf = ({ rows, cols, colPtr, rowIndex }) => ({ rows, cols, colPtr, rowIndex })

/** A 2 × 2 matrix from entries [row, col, re, im?]. */
function small(dtype, symmetry, ...entries) {
  const listed = entries.map(([i, j, re, im = 0]) => [i, j, [re, im]])
  return sparseOf(dtype, 2, 2, listed, symmetry)
}

test('a canonical lower triangle is not copied', () => {
  fc.assert(
    fc.property(anyDefinite, (a) => {
      const lower = hermitianLower('A', a)
      for (const field of ['colPtr', 'rowIndex', 'values']) expect(lower[field]).toBe(a[field])
    }),
  )
})

test('every way to store a matrix gives the same lower triangle, and is left as it was', () => {
  fc.assert(
    fc.property(anyDefinite, (a) => {
      const spoiled = (keeps) => {
        const entries = allEntries(a).map(([i, j, value]) => [i, j, keeps(i, j) ? value : [Number.NaN, 0]])
        return sparseOf(a.dtype, a.rows, a.cols, entries)
      }
      const forms = [
        [scrambled(a)],
        [a, 'upper'],
        [withBothTriangles(a)],
        [scrambled(withBothTriangles(a))],
        [spoiled((i, j) => i >= j), 'lower'],
        [spoiled((i, j) => i <= j), 'upper'],
      ]
      for (const [form, triangle] of forms) {
        const before = structuredClone(form)
        expect(hermitianLower('A', form, triangle)).toEqual(a)
        expect(lowerPattern('A', form, triangle)).toEqual(patternOf(a))
        expect(form).toEqual(before)
      }
    }),
  )
})

test('the pattern of a general matrix is that of A + Aᴴ', () => {
  fc.assert(
    fc.property(fc.nat(8), fc.nat(8), fc.nat(), (n, entries, seed) => {
      const a = randomSparse('float64', n, n, entries, seed)
      a.values.fill(0)
      const lower = hermitianLower('A', a)
      const expected = new Set(storedEntries(a).map(([i, j]) => `${Math.max(i, j)} ${Math.min(i, j)}`))
      expect(
        storedEntries(lower)
          .map(([i, j]) => `${i} ${j}`)
          .sort(),
      ).toEqual([...expected].sort())
      expect(lowerPattern('A', a)).toEqual(patternOf(lower))
    }),
  )
})

test('a change to any one entry off the diagonal is noticed', () => {
  fc.assert(
    fc.property(anyDefinite, fc.nat(), (a, choice) => {
      const entries = allEntries(a)
      const [i, j, value] = entries[choice % entries.length] ?? [0, 0]
      fc.pre(i !== j)
      value[0] += 0.01
      expect(errorOf(() => hermitianLower('A', sparseOf(a.dtype, a.rows, a.cols, entries)))).toMatchObject({
        code: 'NOT_SYMMETRIC',
        message: expect.stringContaining(`(${i}, ${j})`),
      })
    }),
  )
})

test.each([1, 1e-200, 1e200])('differences at rounding level pass at scale %d', (scale) => {
  const a = small('float64', 'general', [0, 0, scale], [0, 1, 1e-16 * scale], [1, 1, scale])
  expect(hermitianLower('A', a).values).toEqual(Float64Array.of(scale, 0, scale))
})

test('rounding on a complex diagonal is removed from a copy', () => {
  const a = small('complex128', 'symmetric', [0, 0, 2, 1e-16], [1, 0, 1], [1, 1, 2])
  expect(hermitianLower('A', a)).toMatchObject({ symmetry: 'hermitian', values: Float64Array.of(2, 0, 1, 0, 2, 0) })
  expect(a.values[1]).toBe(1e-16)
})

test.each([
  ['NOT_SYMMETRIC', /triangle: 'lower'/, small('float64', 'general', [0, 0, 2], [1, 0, 1], [1, 1, 2])],
  ['NOT_SYMMETRIC', /\(0, 1\)/, small('float64', 'general', [0, 0, 2], [0, 1, 1], [1, 1, 2])],
  ['NOT_SYMMETRIC', /\(1, 0\)/, small('complex64', 'general', [1, 0, 1, 1], [0, 1, 1, 1])],
  ['NOT_SYMMETRIC', /complex symmetric/, small('complex128', 'symmetric', [0, 0, 2], [1, 0, 1, 1])],
  ['NOT_SYMMETRIC', /diagonal entry 1/, small('complex128', 'hermitian', [0, 0, 2], [1, 1, 1, 1e-9])],
  ['NON_FINITE', /row 0, column 1/, small('complex128', 'general', [0, 0, 2], [0, 1, 1, Number.NaN])],
  ['NON_FINITE', /row 1, column 1/, small('float64', 'symmetric', [1, 1, 1e308], [1, 1, 1e308])],
  ['INVALID_ARGUMENT', /square/, sparseOf('float64', 2, 3, [])],
])('%s: %s', (code, message, a) => {
  expect(errorOf(() => hermitianLower('A', a))).toMatchObject({ code, message: expect.stringMatching(message) })
})
