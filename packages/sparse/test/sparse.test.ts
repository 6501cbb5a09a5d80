import { errorOf, randomPermutation, scrambled, storedEntries } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sparse } from '../src/index.ts'
import { canonical, checkSparse, compressOwned } from '../src/internal.ts'
import { anySparse } from './arbitraries.ts'

const init = { rows: 3, cols: 3, row: [2, 0, 2, 1], col: [0, 0, 0, 2], values: [1, 2, 3, 0] }

test('triplets are sorted, duplicates add up and zeros stay', () => {
  expect(sparse(init)).toEqual({
    format: 'csc',
    dtype: 'float64',
    rows: 3,
    cols: 3,
    colPtr: Int32Array.of(0, 2, 2, 3),
    rowIndex: Int32Array.of(0, 2, 1),
    values: Float64Array.of(2, 4, 0),
    symmetry: 'general',
  })
})

test('single-precision duplicates are rounded once', () => {
  const a = sparse({ rows: 1, cols: 1, row: [0, 0, 0], col: [0, 0, 0], values: Float32Array.of(1e8, 1, -1e8) })
  expect(a).toMatchObject({ dtype: 'float32', values: Float32Array.of(1) })
})

test('any order, and either triangle for each entry, give the same matrix', () => {
  fc.assert(
    fc.property(anySparse, fc.nat(), (a, seed) => {
      const stored = storedEntries(a)
      const entries = Array.from(randomPermutation(stored.length, seed), (k) => {
        const [i, j, [re, im]] = stored[k]
        const flips = a.symmetry !== 'general' && i !== j && k % 2 === 0
        return flips ? [j, i, re, a.symmetry === 'hermitian' ? -im : im] : [i, j, re, im]
      })
      const { rows, cols, dtype, symmetry } = a
      const [row, col] = [0, 1].map((part) => Int32Array.from(entries, (entry) => entry[part]))
      const values = entries.flatMap((entry) => entry.slice(2, dtype.startsWith('complex') ? 4 : 3))
      const before = structuredClone({ row, col })
      expect(sparse({ rows, cols, row, col, values, dtype, symmetry })).toEqual(a)
      expect({ row, col }).toEqual(before)
    }),
  )
})

test.each(['float64', 'complex64'] as const)('long columns in no order are sorted and summed in %s', (dtype) => {
  const [n, width] = [300, dtype === 'float64' ? 1 : 2]
  const row = [...randomPermutation(n, 1), ...randomPermutation(n, 2)]
  const valuesOf = (rows: number[], factor: number) => rows.flatMap((i) => [factor * i, factor].slice(0, width))
  const a = sparse({ rows: n, cols: 2, row, col: row.map(() => 1), values: valuesOf(row, 1), dtype })
  const sorted = [...Array(n).keys()]
  expect([[...a.colPtr], [...a.rowIndex], [...a.values]]).toEqual([[0, 0, n], sorted, valuesOf(sorted, 2)])
})

test('canonical sorts and sums, and leaves a canonical matrix alone', () => {
  fc.assert(
    fc.property(anySparse, (a) => {
      expect(canonical(scrambled(a))).toEqual(a)
      expect(canonical(a)).toBe(a)
    }),
  )
})

test.each([
  [{ row: [3, 0, 2, 1] }, /row\[0\] must be a whole number below 3/],
  [{ col: [0, -1, 0, 2] }, /col\[1\]/],
  [{ col: [0, 0.5, 0, 2] }, /col\[1\]/],
  [{ col: [0, Number.NaN, 0, 2] }, /col\[1\]/],
  [{ row: [2 ** 32, 0, 2, 1] }, /row\[0\]/],
  [{ col: [0, 0, 0] }, /as long as row/],
  [{ values: [1, 2, 3] }, /length 4/],
  [{ values: [1, 2, '3', 4] }, /values\[2\]/],
  [{ dtype: 'complex128' }, /length 8/],
  [{ dtype: 'double' }, /dtype/],
  [{ rows: -1 }, /rows/],
  [{ symmetry: 'lower' }, /symmetry/],
  [{ symmetric: true }, /does not take 'symmetric'/],
  [{ symmetry: 'symmetric', rows: 4 }, /square/],
  [{ symmetry: 'symmetric', row: [2, 0, 2, 0] }, /\(2, 0\) and \(0, 2\) are both given/],
])('sparse refuses %j', (change, message) => {
  expect(errorOf(() => sparse({ ...init, ...change }))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringMatching(message),
  })
})

test('a reader can word the refusal of a mirrored entry itself', () => {
  const triplets = { ...init, dtype: 'float64', symmetry: 'symmetric', row: Int32Array.of(2, 0, 2, 0) }
  const owned = { ...triplets, col: Int32Array.from(init.col), values: Float64Array.from(init.values) }
  expect(() => compressOwned(owned, (first, second) => new Error(`triplets ${first}, ${second}`))).toThrow('2, 3')
})

test.each([
  [{ format: 'csr' }, /a sparse matrix/],
  [{ colPtr: [0, 2, 2, 3] }, /colPtr must be an Int32Array/],
  [{ colPtr: Int32Array.of(1, 2, 2, 3) }, /colPtr\[0\]/],
  [{ colPtr: Int32Array.of(0, 2, 1, 3) }, /colPtr\[2\]/],
  [{ colPtr: Int32Array.of(0, 9, 2, 3) }, /colPtr\[1\]/],
  [{ rowIndex: Int32Array.of(0, 2) }, /rowIndex must be/],
  [{ rowIndex: Int32Array.of(0, 3, 1) }, /rowIndex\[1\]/],
  [{ rowIndex: Int32Array.of(-1, 2, 1) }, /rowIndex\[0\]/],
  [{ values: Float32Array.of(2, 4, 0) }, /Float64Array/],
  [{ dtype: 'complex128' }, /length 6/],
  [{ symmetry: 'symmetric' }, /only its lower triangle.*\(1, 2\)/],
])('a matrix built by hand is refused with %j', (change, message) => {
  expect(errorOf(() => checkSparse('A', { ...sparse(init), ...change }))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringMatching(message),
  })
})
