import type { SparseMatrix } from '@cholla/core'
import { gallery } from '@cholla/sparse'
import {
  allEntries,
  type Entry,
  randomPermutation,
  randomSparse,
  scrambled,
  sparseOf,
  storedEntries,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { colamd } from '../src/index.ts'
import { exactMinimumDegreeFill, fillOf, isPermutation } from './patterns.ts'

const entry = (i: number, j: number): Entry => [i, j, [1, 0]]

/** The pattern of AᴴA, with repeats. */
function gramOf(a: SparseMatrix): SparseMatrix {
  const rows = Array.from({ length: a.rows }, (): number[] => [])
  for (const [i, j] of allEntries(a)) rows[i].push(j)
  return sparseOf(
    'float64',
    a.cols,
    a.cols,
    rows.flatMap((row) => row.flatMap((j) => row.map((k) => entry(j, k)))),
  )
}

describe('colamd', () => {
  it('orders any shape, whatever the order and repeats of the entries', () => {
    fc.assert(
      fc.property(fc.nat(150), fc.nat(150), fc.nat(8), fc.nat(), (rows, cols, entriesPerColumn, seed) => {
        const a = randomSparse('float64', rows, cols, entriesPerColumn, seed)
        const q = colamd(a)
        expect(isPermutation(q, cols)).toBe(true)
        expect(colamd(scrambled(a))).toEqual(q)
      }),
    )
  })

  it('reads both triangles of a symmetric matrix', () => {
    const a = gallery('laplace2d:9')
    expect(colamd(a)).toEqual(colamd(withBothTriangles(a)))
  })

  it('fills AᴴA about as little as exact minimum degree on the product', () => {
    let [fill, exact] = [0, 0]
    for (let seed = 0; seed < 12; seed++) {
      const a = randomSparse('float64', 60 + 10 * seed, 100, 3, seed)
      fill += fillOf(gramOf(a), colamd(a))
      exact += exactMinimumDegreeFill(gramOf(a))
    }
    expect(fill / exact).toBeLessThan(1.05)
  })

  it('leaves no fill when the rows are the edges of a tree', () => {
    const label = randomPermutation(100)
    const edges = Array.from({ length: 99 }, (_, i) => [entry(i, label[i + 1]), entry(i, label[Math.floor(i / 3)])])
    const a = sparseOf('float64', 99, 100, edges.flat())
    expect(fillOf(gramOf(a), colamd(a))).toBe(199)
  })

  it('ignores a dense row, and puts empty and then dense columns last', () => {
    const grid = withBothTriangles(gallery('laplace2d:15'))
    const n = grid.cols
    const shifted = storedEntries(grid).map(([i, j]) => entry(i, j + 2))
    const dense = Array.from({ length: n }, (_, k) => [entry(k, 0), entry(n, k + 2)]).flat()
    const a = sparseOf('float64', n + 1, n + 2, [...shifted, ...dense])
    expect([...colamd(a)]).toEqual([...colamd(grid).map((j) => j + 2), 1, 0])
  })
})
