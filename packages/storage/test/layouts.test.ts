import { dense, type PackedMatrix } from '@cholla/core'
import { ALL_DTYPES, entryAt, errorOf, randomDefinite, triangleOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, expectTypeOf, test } from 'vitest'
import { band, convert, hybrid, hybridToPacked, packed, packedToHybrid, rfp } from '../src/index.ts'
import { allVariants, bandOf, distance, store, TRIANGLES } from './formats.ts'

/** Figures 1b and 9b of Andersen et al. (2005): where each entry of the triangle lies, row by row, for n = 10 and nb = 3. */
const FIGURES = {
  lower: `0 | 1 2 | 3 4 5 | 6 7 8 27 | 9 10 11 28 29 | 12 13 14 30 31 32 | 15 16 17 33 34 35 45 |
    18 19 20 36 37 38 46 47 | 21 22 23 39 40 41 48 49 50 | 24 25 26 42 43 44 51 52 53 54`,
  upper: `0 1 3 6 9 12 21 24 27 45 | 2 4 7 10 13 22 25 28 46 | 5 8 11 14 23 26 29 47 | 15 16 18 30 33 36 48 |
    17 19 31 34 37 49 | 20 32 35 38 50 | 39 40 42 51 | 41 43 52 | 44 53 | 54`,
}

test.each(TRIANGLES)('the %s hybrid layout is that of the paper', (triangle) => {
  const data = Array.from({ length: 55 }, (_, k) => k)
  const full = convert(hybrid({ rows: 10, blockSize: 3, triangle, data }), 'dense')
  const rows = Array.from({ length: 10 }, (_, i) => {
    const row = Array.from({ length: 10 }, (_, j) => entryAt(full, i, j)[0])
    return (triangle === 'lower' ? row.slice(0, i + 1) : row.slice(i)).join(' ')
  })
  expect(rows).toEqual(FIGURES[triangle].split(/\s*\|\s*/))
})

test('complex hybrid blocks are transposed without conjugation', () => {
  const a = packed({ rows: 3, dtype: 'complex128', data: [1, 0, 2, 3, 4, 5, 6, 0, 7, 8, 9, 0] })
  expect([...packedToHybrid(a, { blockSize: 3 }).data]).toEqual([1, 0, 2, 3, 6, 0, 4, 5, 7, 8, 9, 0])
})

const sizes = fc.record({
  dtype: fc.constantFrom(...ALL_DTYPES),
  n: fc.nat(70),
  blockSize: fc.integer({ min: 1, max: 40 }),
})

test('any format converts to any other, and back to full storage', () => {
  const property = fc.property(
    sizes,
    fc.nat(9),
    fc.nat(9),
    fc.nat(80),
    ({ dtype, n, blockSize }, from, to, bandwidth) => {
      const full = bandOf(randomDefinite(dtype, n), bandwidth)
      const [source, target] = [allVariants(blockSize + 1)[from], allVariants(blockSize)[to]]
      const { format, ...options } = target
      const converted = convert(store(full, source), format, options)
      expect(distance(converted.data, store(full, target).data)).toBe(0)
      const size = converted.data.length === 0 ? 0 : full.data.length
      expect(distance(convert(converted, 'dense').data, full.data.subarray(0, size))).toBe(0)
    },
  )
  fc.assert(property, { numRuns: 120 })
})

test('packed and hybrid turn into each other in place', () => {
  const property = fc.property(sizes, fc.constantFrom(...TRIANGLES), ({ dtype, n, blockSize }, triangle) => {
    const a = convert(randomDefinite(dtype, n), 'packed', { triangle })
    const [original, expected] = [a.data.slice(), convert(a, 'hybrid', { blockSize })]
    const blocked = packedToHybrid(a, { blockSize })
    expect(blocked.data).toBe(a.data)
    expect(distance(blocked.data, expected.data)).toBe(0)
    expect(hybridToPacked(blocked).data).toBe(a.data)
    expect(distance(a.data, original)).toBe(0)
  })
  fc.assert(property)
})

test.each(TRIANGLES)('only the %s triangle of a padded view is read', (triangle) => {
  const full = randomDefinite('complex128', 9, 1, 3)
  const half = triangleOf(full, triangle)
  const expected = convert(full, 'rfp', { triangle })
  expect(convert(half, 'rfp', { triangle })).toEqual(expected)
  expect(distance(convert(expected, 'dense', { triangle }).data, half.data)).toBe(0)
  expect(errorOf(() => convert(half, 'rfp'))).toMatchObject({ code: 'NOT_SYMMETRIC' })
})

test('a constructor keeps a typed array, and its type follows the data', () => {
  const data = new Float32Array(6)
  const a = packed({ rows: 3, data })
  expect(a.data).toBe(data)
  expectTypeOf(a).toEqualTypeOf<PackedMatrix<'float32'>>()
  expect(rfp({ rows: 2, data, dtype: 'complex64' })).toMatchObject({ cols: 2, triangle: 'lower', transposed: false })
})

test.each<[string, () => unknown]>([
  ['data must be 6 numbers', () => packed({ rows: 3, data: [1, 2] })],
  ["packed does not take 'uplo'", () => packed({ rows: 3, uplo: 'U', data: [4, 1, 5, 2, 3, 6] })],
  ["band does not take 'lower'", () => band({ rows: 2, bandwidth: 1, lower: false, data: [0, 4, 1, 5] })],
  ["rfp does not take 'transr'", () => rfp({ rows: 3, transr: 'T', data: [4, 1, 5, 2, 3, 6] })],
  ['rows must', () => rfp({ rows: -1, data: [] })],
  ['blockSize must', () => hybrid({ rows: 1, data: [1], blockSize: 0 })],
  ['ld must', () => band({ rows: 1, data: [1], bandwidth: 1, ld: 1 })],
  [
    'bandwidth must be 1 or more',
    () => convert(dense({ rows: 2, cols: 2, data: [2, 1, 1, 2] }), 'band', { bandwidth: 0 }),
  ],
  ["no option 'bandwidth'", () => convert(dense([[1]]), 'packed', { bandwidth: 0 })],
  ['A.data must', () => convert({ ...packed({ rows: 1, data: [1] }), rows: 2, cols: 2 }, 'dense')],
  ['format must', () => convert(dense([[1]]), 'csc' as 'rfp')],
  ['blockSize must', () => packedToHybrid(packed({ rows: 1, data: [1] }), { blockSize: 0.5 })],
])('refuses bad input: %s', (message, action) => {
  expect(errorOf(action)).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(message) })
})
