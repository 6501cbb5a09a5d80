import { dense } from '@cholla/core'
import { errorOf, scrambled, storedEntries } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gallery, sparse, toCsc, toCsr, toRows, toTriplets } from '../src/index.ts'
import { anySparse } from './arbitraries.ts'

const rows = [
  [1, 0, 2],
  [0, 0, 3],
]
const csr = { format: 'csr', shape: [2, 3], indptr: [0, 2, 3], indices: [0, 2, 2], data: [1, 2, 3] }
const csc = { format: 'csc', shape: [2, 3], indptr: [0, 1, 1, 3], indices: [0, 0, 1], data: [1, 2, 3] }
const triplets = { rows: 2, cols: 3, row: [0, 0, 1], col: [0, 2, 2], values: [1, 2, 3] }
const int64 = (numbers: number[]) => BigInt64Array.from(numbers, BigInt)

test.each([
  ['compressed rows', csr],
  ['compressed columns', csc],
  ['rows and cols for shape', { ...csr, shape: undefined, rows: 2, cols: 3 }],
  ['int64 indices', { ...csr, shape: int64(csr.shape), indptr: int64(csr.indptr), indices: int64(csr.indices) }],
  ['unsorted and repeated entries', { ...csr, indptr: [0, 3, 4], indices: [2, 0, 2, 2], data: [5, 1, -3, 3] }],
  ['one-based compressed rows', { ...csr, base: 1, indptr: [1, 3, 4], indices: [1, 3, 3] }],
  ['one-based triplets', { ...triplets, base: 1, row: Int32Array.of(1, 1, 2), col: Float64Array.of(1, 3, 3) }],
  ["SciPy's triplets", { format: 'coo', shape: [2, 3], row: int64([1, 0, 0]), col: [2, 2, 0], data: [3, 2, 1] }],
])('sparse takes %s and leaves them alone', (_, init) => {
  const before = structuredClone(init)
  expect(sparse(init)).toEqual(sparse(triplets))
  expect(init).toEqual(before)
})

test('the upper triangle in compressed rows gives a Hermitian matrix', () => {
  const upper = { format: 'csr', shape: [2, 2], indptr: [0, 2, 2], indices: [0, 1], data: [4, 0, 1, 2] }
  const a = sparse({ ...upper, dtype: 'complex128', symmetry: 'hermitian' })
  expect([toRows(a)[0][1], toRows(a)[1][0]]).toEqual([
    { re: 1, im: 2 },
    { re: 1, im: -2 },
  ])
})

test.each([
  [{ ...csr, format: undefined }, /format must be one of 'csr', 'csc'/],
  [{ ...csr, format: 'bsr' }, /format must be/],
  [{ ...csr, format: 'csc', indices: [0, 1, 1] }, /length 4 \(one more than the columns/],
  [{ ...csr, indptr: undefined }, /indptr must be an array/],
  [{ ...csr, indptr: [1, 3, 4] }, /indptr\[0\] must be 0, since base is 0/],
  [{ ...csr, indptr: [0, 1, 2] }, /indptr\[2\] must be 3/],
  [{ ...csr, indptr: [0, 1.5, 3] }, /indptr\[1\]/],
  [{ ...csc, indptr: [0, 2, 1, 3] }, /indptr\[2\] must be 2 or more/],
  [{ ...csr, indices: [0, 3, 2] }, /indices\[1\].*pass base: 1/],
  [{ ...csr, indices: [0, null, 2] }, /indices\[1\]/],
  [{ ...csr, indices: int64([0, 2 ** 32, 2]) }, /indices\[1\].*4294967296n/],
  [{ ...csr, data: [1, 2] }, /data must be of length 3/],
  [{ ...csr, values: [1, 2, 3] }, /values and data/],
  [{ ...csr, shape: [2, 3, 1] }, /shape must be/],
  [{ ...csr, shape: [2, -3] }, /shape\[1\]/],
  [{ ...csr, rows: 3 }, /rows or cols differs/],
  [{ ...triplets, base: 1 }, /row\[0\] must be a whole number from 1 to 2/],
  [{ ...triplets, base: '1' }, /base must be 0 or 1/],
  [{ ...triplets, oneBased: true }, /does not take 'oneBased'. Use base: 1/],
  [{ ...triplets, indexBase: 1 }, /does not take 'indexBase'/],
])('sparse refuses bad arrays, case %#', (init, message) => {
  expect(errorOf(() => sparse(init))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringMatching(message),
  })
})

test('the arrays that come out are those of the example', () => {
  const a = sparse(triplets)
  const plain = (arrays: object) =>
    Object.fromEntries(
      Object.entries(arrays).map(([key, value]) => [key, ArrayBuffer.isView(value) ? [...value] : value]),
    )
  expect(plain(toCsr(a))).toMatchObject(csr)
  expect(plain(toCsc(a))).toMatchObject(csc)
  expect(plain(toTriplets(a, { base: 1 }))).toMatchObject({ row: [1, 1, 2], col: [1, 3, 3], values: [1, 2, 3] })
  expect(toRows(a)).toEqual(rows)
})

test('every way out holds both triangles in new arrays, and leads back', () => {
  fc.assert(
    fc.property(anySparse, fc.constantFrom(0, 1), (a, base) => {
      const entry = (re: number, im: number) => (a.dtype.startsWith('complex') ? { re, im } : re)
      const expected = Array.from({ length: a.rows }, () => Array(a.cols).fill(entry(0, 0)))
      for (const [i, j, [re, im]] of storedEntries(a)) {
        if (a.symmetry !== 'general') expected[j][i] = entry(re, a.symmetry === 'hermitian' ? 0 - im : im)
        expected[i][j] = entry(re, im)
      }
      expect(toRows(scrambled(a))).toEqual(expected)
      for (const convert of [toCsr, toCsc, toTriplets]) {
        const arrays = convert(a, { base })
        expect(convert(scrambled(a), { base })).toEqual(arrays)
        expect(sparse(arrays)).toMatchObject({ dtype: a.dtype, rows: a.rows, cols: a.cols, symmetry: 'general' })
        expect(toRows(sparse(arrays))).toEqual(expected)
        for (const array of Object.values(arrays)) expect([a.colPtr, a.rowIndex, a.values]).not.toContain(array)
      }
    }),
  )
})

test('toRows reads a view through its offset and leading dimension', () => {
  expect(toRows({ ...dense(rows), rows: 1, cols: 2, offset: 3 })).toEqual([[0, 3]])
  expect(toRows(dense([[{ re: 1, im: 2 }], [3]]))).toEqual([[{ re: 1, im: 2 }], [{ re: 3, im: 0 }]])
})

test('the ways out refuse what they cannot give', () => {
  expect(errorOf(() => toRows(gallery('laplace2d:200')))).toMatchObject({ code: 'TOO_LARGE' })
  for (const call of [() => toCsr(dense(rows)), () => toCsc(null), () => toTriplets(sparse(csr), { oneBased: true })]) {
    expect(errorOf(call)).toMatchObject({ code: 'INVALID_ARGUMENT' })
  }
})

test.each([{ rowMajor: true }, { layout: 'row' }, { stride: [2, 1] }])('dense does not ignore %j', (field) => {
  expect(errorOf(() => dense({ rows: 2, cols: 2, data: [1, 2, 3, 4], ...field }))).toMatchObject({
    message: expect.stringMatching(/Use order: 'row'/),
  })
})
