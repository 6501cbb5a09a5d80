import { errorOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  adjoint,
  diagonalOf,
  dropEntries,
  fromBlocks,
  fromDiagonals,
  gallery,
  identity,
  mapEntries,
  randomSparse,
  sparse,
  submatrix,
  transpose,
  tril,
  triu,
} from '../src/index.ts'
import {
  anyMatrix,
  anySize,
  asColumn,
  checked,
  expectEntries,
  full,
  matrixOfSize,
  pairOf,
  promoted,
  range,
} from './dense-model.ts'

const ZERO = [0, 0]

test('a submatrix takes any lists, ranges or all', () => {
  const selection = (n) =>
    fc.oneof(
      fc.constant([null, range(n)]),
      fc.tuple(fc.nat(n), fc.nat(n)).map(([a, b]) => [{ start: Math.min(a, b), end: b }, range(b).slice(a)]),
      fc.array(fc.nat(Math.max(n - 1, 0)), { maxLength: 2 * n }).map((list) => [list, list]),
    )
  fc.assert(
    fc.property(
      anyMatrix.chain((a) => fc.tuple(fc.constant(a), selection(a.rows), selection(a.cols))),
      ([a, [rows, p], [cols, q]]) => {
        const x = full(a)
        expectEntries(checked(submatrix, a, rows, cols), p.length, q.length, (i, j) => x[p[i]][q[j]])
        if (a.rows !== a.cols) return
        const principal = checked(submatrix, a, rows, p)
        expectEntries(principal, p.length, p.length, (i, j) => x[p[i]][p[j]])
        expect(principal.symmetry).toBe(a.symmetry)
      },
    ),
  )
})

test('triangles and diagonals match dense ones, and the diagonals lead back', () => {
  fc.assert(
    fc.property(anyMatrix, fc.integer({ min: -7, max: 7 }), (a, k) => {
      const [x, { rows, cols, dtype }] = [full(a), a]
      expectEntries(checked(tril, a, k), rows, cols, (i, j) => (j - i <= k ? x[i][j] : ZERO))
      expectEntries(checked(triu, a, k), rows, cols, (i, j) => (j - i >= k ? x[i][j] : ZERO))
      const along = x.flatMap((line, i) => line.filter((_, j) => j - i === k))
      expectEntries(asColumn(dtype, diagonalOf(a, k)), along.length, 1, (i) => along[i])
      const offsets = range(a.symmetry === 'general' ? 15 : 8).map((d) => 7 - d)
      const diagonals = offsets.map((offset) => diagonalOf(a, offset))
      const back = checked(fromDiagonals, { rows, cols, dtype, symmetry: a.symmetry, offsets, diagonals })
      expectEntries(back, rows, cols, (i, j) => x[i][j])
    }),
  )
})

test('blocks land in their places', () => {
  const grids = fc
    .tuple(anySize, anySize)
    .chain(([[m, n], [k, l]]) =>
      fc.tuple(
        fc.tuple(matrixOfSize(m, n), fc.option(matrixOfSize(m, l))),
        fc.tuple(fc.option(matrixOfSize(k, n)), matrixOfSize(k, l)),
      ),
    )
  fc.assert(
    fc.property(grids, (grid) => {
      const [[{ rows, cols }], [, last]] = grid
      const x = grid.map((line) => line.map((block) => block && full(block)))
      const entry = (i, j) => x[+(i >= rows)][+(j >= cols)]?.[i < rows ? i : i - rows][j < cols ? j : j - cols] ?? ZERO
      const whole = checked(fromBlocks, grid)
      expectEntries(whole, rows + last.rows, cols + last.cols, entry)
      expect(whole.dtype).toBe(promoted(grid.flat().filter(Boolean)))
    }),
  )
})

test('a saddle-point matrix has the symmetry of its border', () => {
  const b = randomSparse({ rows: 2, cols: 3, density: 1, dtype: 'complex128' })
  const saddle = (corner) =>
    fromBlocks([
      [identity(3), corner],
      [b, null],
    ]).symmetry
  expect([transpose(b), adjoint(b), randomSparse({ rows: 3, cols: 2, density: 1 })].map(saddle)).toEqual([
    'symmetric',
    'hermitian',
    'general',
  ])
})

test('map and drop see the whole matrix', () => {
  fc.assert(
    fc.property(anyMatrix, (a) => {
      const [x, { rows, cols }] = [full(a), a]
      const lopsided = checked(mapEntries, a, (value, i) => pairOf(value)[0] * (i / 8))
      expectEntries(lopsided, rows, cols, (i, j) => [x[i][j][0] * (i / 8), 0])
      const moduli = checked(mapEntries, a, (value) => Math.hypot(...pairOf(value)), { dtype: 'float32' })
      expectEntries(moduli, rows, cols, (i, j) => [Math.hypot(...x[i][j]), 0])
      const large = checked(dropEntries, a, 0.5)
      expectEntries(large, rows, cols, (i, j) => (Math.hypot(...x[i][j]) > 0.5 ? x[i][j] : ZERO))
      expect(checked(dropEntries, a, (value) => Math.hypot(...pairOf(value)) <= 0.5)).toEqual(large)
      expectEntries(
        checked(dropEntries, a, (_, i) => i === 1),
        rows,
        cols,
        (i, j) => (i === 1 ? ZERO : x[i][j]),
      )
      expect([moduli.symmetry, large.symmetry]).toEqual([a.symmetry, a.symmetry])
    }),
  )
})

test('a function can clean out NaN, and zeros are dropped by default', () => {
  const a = sparse({ rows: 3, cols: 1, row: [0, 1, 2], col: [0, 0, 0], values: [Number.NaN, 0, 2] })
  expect([...dropEntries(dropEntries(a, Number.isNaN)).values]).toEqual([2])
  expect([...mapEntries(a, (value) => value || 1).values]).toEqual([1, 1, 2])
})

test('a random matrix follows its seed and density, however large it is', () => {
  const init = { rows: 2e9, cols: 1000, density: 5e-9, seed: 3 }
  const a = checked(randomSparse, init)
  const mean = (list) => list.reduce((sum, value) => sum + value, 0) / list.length
  expect(Math.abs(a.values.length - 10_000)).toBeLessThan(400)
  expect(mean(a.rowIndex) / 2e9).toBeCloseTo(0.5, 1)
  expect(mean(a.values)).toBeCloseTo(0, 1)
  expect(randomSparse(init).values.join()).toBe(a.values.join())
  expect(randomSparse({ ...init, seed: 4 }).values[0]).not.toBe(a.values[0])
  const [none, all] = [0, 1].map((density) =>
    checked(randomSparse, { rows: 4, cols: 4, density, dtype: 'complex64', symmetry: 'hermitian' }),
  )
  expect([none.rowIndex.length, all.rowIndex.length]).toEqual([0, 10])
  expect(full(all).map((line, i) => line[i][1])).toEqual([0, 0, 0, 0])
})

const grid = gallery('laplace2d:2')
const band = (init) => () => fromDiagonals({ rows: 2, cols: 2, offsets: [0], diagonals: [1], ...init })

test.each([
  [() => submatrix(grid, [4], null), /rows\[0\] must be a whole number from 0 to 3/],
  [() => submatrix(grid, null), /cols must be an array/],
  [() => submatrix(grid, new Set([1]), null), /rows must be an array/],
  [() => submatrix(grid, { from: 1 }, null), /no option 'from'/],
  [() => submatrix(grid, null, { start: 3, end: 2 }), /cols.start/],
  [() => tril(grid, 0.5), /offset must be a whole number/],
  [() => fromBlocks([grid, grid]), /rows of blocks/],
  [() => fromBlocks([[grid, grid], [grid]]), /blocks\[1\]/],
  [() => fromBlocks([[grid, identity(3)]]), /block row 0 .* 4 and 3/],
  [() => fromBlocks([[grid, null]]), /block column 1 .* all are null/],
  [() => mapEntries(grid, () => ({ re: 0, im: 1 })), /at \(0, 0\) must be a number, since dtype is float64/],
  [() => mapEntries(grid, () => 1 / 0), /holds Infinity/],
  [() => dropEntries(grid, -1), /tolerance/],
  [band({ diagonals: [[1, 2, 3]] }), /of length 2/],
  [band({ diagonals: [] }), /one diagonal for each/],
  [band({ offsets: [1, -1], diagonals: [1, 1], symmetry: 'symmetric' }), /both given/],
  [band({ diagonals: [1e39], dtype: 'float32' }), /holds Infinity/],
  [() => identity(-1), /whole number/],
  [() => randomSparse({ rows: 2, cols: 2, density: 2 }), /density/],
  [() => randomSparse({ rows: 1e6, cols: 1e6, density: 0.5 }), /limit. Use a lower density/],
])('refusal %#', (call, message) => {
  expect(errorOf(call).message).toMatch(message)
})
