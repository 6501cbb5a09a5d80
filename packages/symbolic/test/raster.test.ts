import { dense } from '@cholla/core'
import { allEntries, randomPermutation, randomSparseDefinite, shapedDefinite } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { factorRaster, factorTotals, matrixRaster, shadesOf } from '../src/internal.ts'

type Position = [row: number, col: number]

function binned(positions: Position[], n: number, size: number): Float64Array {
  const side = Math.min(n, size)
  const counts = new Float64Array(side * side)
  for (const [i, j] of positions) counts[Math.floor((i * side) / n) * side + Math.floor((j * side) / n)]++
  return counts
}

/** The rows in each column of L, by elimination on sets. */
function eliminated(positions: Position[], n: number): number[][] {
  const columns = Array.from({ length: n }, (_, j) => new Set([j]))
  for (const [i, j] of positions) if (i > j) columns[j].add(i)
  columns.forEach((rows, k) => {
    for (const j of rows) for (const i of rows) if (i > j && j > k) columns[j].add(i)
  })
  return columns.map((rows) => [...rows])
}

test('the pixels of A(p, p) and of L hold exactly the entries that elimination gives', () => {
  const [orders, sizes] = [fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 12 })]
  fc.assert(
    fc.property(orders, sizes, fc.integer({ min: 0, max: 3 }), fc.nat(), (n, size, perColumn, seed) => {
      const a = randomSparseDefinite('float64', n, perColumn, seed)
      const p = randomPermutation(n, seed)
      const positions = allEntries(a).map(([i, j]): Position => [p.indexOf(i), p.indexOf(j)])
      expect(matrixRaster(a, { width: size, height: size }, p, p).counts).toEqual(binned(positions, n, size))

      const columns = eliminated(positions, n)
      const ofFactor = columns.flatMap((rows, j) => rows.map((i): Position => [i, j]))
      expect(factorRaster(a, p, size).counts).toEqual(binned(ofFactor, n, size))
      const flops = columns.reduce((sum, rows) => sum + rows.length ** 2, 0)
      expect(factorTotals(a, p)).toEqual({ nnzL: ofFactor.length, flops })
    }),
  )
})

test('a factor of five billion entries is counted without being listed', () => {
  const n = 100_000
  const identity = new Int32Array(n).map((_, k) => k)
  const arrow = { colPtr: new Int32Array(n + 1).fill(n, 1), rowIndex: identity }
  const triangle = (n / 2) * (n / 2 + 1) * 0.5
  expect([...factorRaster(arrow, identity, 2).counts]).toEqual([triangle, 0, (n / 2) ** 2, triangle])
})

test('a dense matrix shows its nonzeros', () => {
  const a = dense([
    [1, 0, 0],
    [0, 0, { re: 0, im: 2 }],
  ])
  expect(matrixRaster(a, { width: 9, height: 9 })).toMatchObject({
    width: 3,
    height: 2,
    counts: Float64Array.of(1, 0, 0, 0, 0, 1),
  })
})

test('shades run from a lone entry to a full pixel, whatever the sizes of the pixels', () => {
  const full = matrixRaster(shapedDefinite('float64', 'full', 7), { width: 5, height: 5 })
  expect(new Set(shadesOf(full, 8))).toEqual(new Set([8]))
  const counts = Float64Array.of(0, 1, 100, 10_000)
  expect([...shadesOf({ rows: 200, cols: 200, width: 2, height: 2, counts }, 9)]).toEqual([0, 1, 5, 9])
})
