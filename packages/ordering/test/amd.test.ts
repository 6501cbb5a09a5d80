import type { SparseMatrix } from '@cholla/core'
import { gallery, permute } from '@cholla/sparse'
import {
  ALL_SHAPES,
  definiteWithPattern,
  errorOf,
  randomPermutation,
  randomSparse,
  scrambled,
  seededRandom,
  shapedDefinite,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { collectGarbage, Field, quotientGraphOf, RECORD } from '../src/amd/quotient-graph.ts'
import { amd } from '../src/index.ts'
import { Arena, checkIndexable, graphOf, minimumDegree } from '../src/internal.ts'
import {
  adjacencyOf,
  exactMinimumDegreeFill,
  fillOf,
  isPermutation,
  lowerTriangles,
  neighboursIn,
  oneEntryPerColumn,
} from './patterns.ts'

describe('graphOf', () => {
  it('lists the neighbours in A + Aᵀ once each and ascending, however A is stored', () => {
    const general = fc.tuple(fc.nat(40), fc.nat()).map(([n, seed]) => randomSparse('float64', n, n, 3, seed))
    fc.assert(
      fc.property(fc.oneof(lowerTriangles, general), fc.boolean(), (a, scramble) => {
        const { n, start, neighbours } = graphOf(scramble ? scrambled(a) : a)
        const adjacent = adjacencyOf(a)
        const lists = Array.from({ length: n }, (_, v) => [...neighbours.subarray(start[v], start[v + 1])])
        expect(lists).toEqual(adjacent.map((_, v) => neighboursIn(adjacent, v)))
        expect(neighbours.length).toBe(start[n])
      }),
    )
  })
})

describe('amd', () => {
  it('fills about as little as exact minimum degree', () => {
    fc.assert(
      fc.property(lowerTriangles, (a) => {
        const p = amd(a)
        expect(isPermutation(p, a.rows)).toBe(true)
        expect(fillOf(a, p)).toBeLessThanOrEqual(1.1 * exactMinimumDegreeFill(a))
      }),
    )
  })

  it.each(['laplace2d:18', 'laplace3d:7', 'brick3d:4'])('does so on %s, where variables merge', (name) => {
    const a = gallery(name)
    expect(fillOf(a, amd(a))).toBeLessThanOrEqual(1.1 * exactMinimumDegreeFill(a))
  })

  it('depends on the pattern of A + Aᵀ alone, and leaves A as it was', () => {
    fc.assert(
      fc.property(lowerTriangles, (a) => {
        const other = scrambled(withBothTriangles(a))
        other.values.fill(Number.NaN)
        const before = structuredClone(other)
        expect(amd(other)).toEqual(amd(a))
        expect(other).toEqual(before)
      }),
      { numRuns: 20 },
    )
  })

  it('adds no fill to a tree', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 80 }), fc.nat(), (n, seed) => {
        const random = seededRandom(seed)
        const tree = oneEntryPerColumn(n, (j) => Math.min(n - 1, j + 1 + Math.floor(random() * 10)))
        const a = permute(tree, randomPermutation(n, seed))
        expect(fillOf(a, amd(a))).toBe(2 * n - 1)
      }),
    )
  })

  it.each(ALL_SHAPES)('orders the %s shape as well as exact minimum degree', (shape) => {
    for (const n of [0, 1, 2, 3, 17, 130]) {
      const a = shapedDefinite('float64', shape, n)
      const p = amd(a)
      expect(isPermutation(p, n)).toBe(true)
      expect(fillOf(a, p)).toBeLessThanOrEqual(exactMinimumDegreeFill(a))
    }
  })

  it('orders dense rows last, and the rest as if they were not there', () => {
    const n = 400
    const below = (j: number): number[] => [j + 1, j + 20].filter((i) => i < n)
    const rest = definiteWithPattern('float64', n, below)
    const everyRow = Array.from({ length: n }, (_, i) => i + 2)
    const a = definiteWithPattern('float64', n + 2, (j) => (j < 2 ? everyRow : below(j - 2).map((i) => i + 2)))
    expect([...amd(a)]).toEqual([...amd(rest).map((v) => v + 2), 0, 1])
  })

  it.each([
    ['a star', (_: number, n: number) => n - 1],
    ['many small stars', (j: number) => j - (j % 50) + 49],
    ['100,000 components', (j: number) => j | 1],
  ])('eliminates the leaves of %s first', (_, hubOf) => {
    const n = 200_000
    const p = amd(oneEntryPerColumn(n, (j) => hubOf(j, n)))
    expect(isPermutation(p, n)).toBe(true)
    const left = new Int32Array(n)
    for (const v of p) if (hubOf(v, n) !== v) left[hubOf(v, n)]++
    // No fill: a hub goes only when at most one of its leaves is left.
    expect(p.every((v) => (hubOf(v, n) === v ? left[v] <= 1 : left[hubOf(v, n)]-- > 0))).toBe(true)
  })

  it('refuses what is not a square sparse matrix', () => {
    const a = gallery('laplace2d:3')
    const outOfRange = { ...a, rowIndex: a.rowIndex.map((i) => i + 1) }
    for (const bad of [null, [[1]], randomSparse('float64', 3, 4, 2), outOfRange]) {
      expect(errorOf(() => amd(bad as SparseMatrix))).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
  })
})

describe('the memory of an ordering', () => {
  it('may hold anything beforehand', () => {
    const graph = graphOf(gallery('laplace3d:9'))
    for (const junk of [-1, 0, 8]) {
      const arena = new Arena(new Int32Array(50_000).fill(junk))
      expect(minimumDegree(graph, { arena })).toEqual(minimumDegree(graph, { arena: new Arena() }))
    }
  })

  it('is compacted without a change to any list', () => {
    const q = quotientGraphOf(graphOf(gallery('laplace2d:5')), 25, new Int32Array(25), new Arena())
    const records = Array.from({ length: 25 }, (_, v) => RECORD * v)
    for (const node of records) q.nodes[node + Field.Variables] = (node / RECORD) % 3
    const lists = (): number[][] =>
      records.map((node) => [
        ...q.lists.subarray(q.nodes[node + Field.Start]).slice(0, q.nodes[node + Field.Variables]),
      ])
    const before = lists()
    collectGarbage(q)
    expect(lists()).toEqual(before)
    expect(q.free).toBe(before.flat().length)
  })

  it('is refused past the reach of an index', () => {
    expect(errorOf(() => checkIndexable('It', 2 ** 31))).toMatchObject({ code: 'TOO_LARGE' })
  })
})
