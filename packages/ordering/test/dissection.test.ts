import type { SparseMatrix } from '@cholla/core'
import { gallery } from '@cholla/sparse'
import { ALL_SHAPES, errorOf, randomSparse, scrambled, shapedDefinite, withBothTriangles } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { haloMinimumDegree } from '../src/amd/halo.ts'
import { levelSeparator, multilevelSeparator } from '../src/dissection/bisect.ts'
import { compress } from '../src/dissection/compress.ts'
import { sweepFrom } from '../src/dissection/grow.ts'
import { type NestedDissectionOptions, nestedDissection } from '../src/dissection/nested-dissection.ts'
import { Random } from '../src/dissection/random.ts'
import { costOf, Side } from '../src/dissection/separator.ts'
import { graphOf } from '../src/graph.ts'
import { Arena } from '../src/portable/arena.ts'
import { isPermutation, oneEntryPerColumn } from './patterns.ts'

const patterns = fc
  .tuple(fc.nat(900), fc.nat(4), fc.nat())
  .map(([n, entriesPerColumn, seed]) => randomSparse('float64', n, n, entriesPerColumn, seed, 'symmetric'))

describe('the steps of a dissection', () => {
  it('find separators that leave no edge between the sides, at the cost that they claim', () => {
    fc.assert(
      fc.property(patterns, (a) => {
        const { n, start, neighbours } = graphOf(a)
        fc.pre(n > 0)
        const weights = new Int32Array(n).map((_, v) => 1 + (v % 3))
        const totalWeight = weights.reduce((sum, weight) => sum + weight)
        const graph = { n, start, neighbours, weights, totalWeight, edgeWeights: neighbours.map(() => 1) }
        const tools = { arena: new Arena(0), random: new Random() }
        const sweep = sweepFrom(graph, 0, tools.arena)
        fc.pre(sweep.isConnected)
        for (const { side, cost } of [multilevelSeparator(graph, tools), levelSeparator(graph, sweep, tools)]) {
          const touchesRight = (v: number): boolean =>
            neighbours.subarray(start[v], start[v + 1]).some((u) => side[u] === Side.Right)
          expect(side.some((own, v) => own === Side.Left && touchesRight(v))).toBe(false)
          const load = (wanted: Side): number =>
            side.reduce((sum, own, v) => sum + (own === wanted ? weights[v] : 0), 0)
          expect(cost).toBe(costOf(load(Side.Left), load(Side.Right), load(Side.Middle)))
        }
      }),
      { numRuns: 15 },
    )
  })

  it('merge the unknowns of a mesh node', () => {
    const graph = graphOf(gallery('brick3d:4'))
    expect(compress(graph, graph.n, new Arena()).compressed.weights).toEqual(new Int32Array(64).fill(3))
  })

  it('eliminate a path from the end that is away from its halo', () => {
    const start = Int32Array.of(0, 1, 3, 5)
    const path = { n: 3, start, neighbours: Int32Array.of(1, 0, 2, 1, 3), weights: Int32Array.of(1, 1, 1, 5) }
    expect([...haloMinimumDegree(path, new Arena(0))]).toEqual([0, 1, 2])
  })
})

describe('nestedDissection', () => {
  it('gives a permutation that depends on the pattern of A + Aᵀ alone', () => {
    fc.assert(
      fc.property(patterns, (a) => {
        const p = nestedDissection(a)
        expect(isPermutation(p, a.rows)).toBe(true)
        expect(nestedDissection(scrambled(withBothTriangles(a)))).toEqual(p)
      }),
      { numRuns: 15 },
    )
  })

  it.each(ALL_SHAPES)('orders the %s shape', (shape) => {
    for (const n of [0, 1, 2, 300]) {
      expect(isPermutation(nestedDissection(shapedDefinite('float64', shape, n)), n)).toBe(true)
    }
  })

  it.each(['laplace2d:150', 'laplace3d:25'])('depends on the seed, but not on the threads, for %s', (name) => {
    const a = gallery(name)
    const alone = nestedDissection(a, { threads: 1 }).join()
    for (const threads of [2, 3]) expect(nestedDissection(a, { threads }).join() === alone).toBe(true)
    expect(nestedDissection(a, { seed: 1 }).join() === alone).toBe(false)
  })

  it.each([
    ['a star', (_: number, n: number) => n - 1],
    ['100,000 components', (j: number) => j | 1],
  ])('orders %s', (_, hubOf) => {
    const n = 200_000
    const a = oneEntryPerColumn(n, (j) => hubOf(j, n))
    expect(isPermutation(nestedDissection(a), n)).toBe(true)
  })

  it('refuses an unknown option by name, unless it is undefined', () => {
    const a = gallery('laplace2d:3')
    const withSead = (sead?: number) => nestedDissection(a, { sead } as NestedDissectionOptions)
    expect(errorOf(() => withSead(1)).message).toContain("nestedDissection has no option 'sead'")
    expect(withSead(undefined)).toEqual(nestedDissection(a))
  })

  it('refuses bad arguments', () => {
    const a = gallery('laplace2d:3')
    for (const bad of [null, randomSparse('float64', 3, 4, 2)]) {
      expect(errorOf(() => nestedDissection(bad as SparseMatrix))).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
    for (const options of [null, { threads: 0 }, { seed: -1 }, { seed: 0.5 }, { seed: '1' }]) {
      const error = errorOf(() => nestedDissection(a, options as NestedDissectionOptions))
      expect(error).toMatchObject({ code: 'INVALID_ARGUMENT' })
    }
  })
})
