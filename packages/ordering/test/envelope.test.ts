import { gallery, permute } from '@cholla/sparse'
import {
  allEntries,
  type Entry,
  errorOf,
  randomPermutation,
  randomSparse,
  scrambled,
  sparseOf,
  withBothTriangles,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { bandwidth, colamd, columnCountOrdering, profile, rcm } from '../src/index.ts'
import { adjacencyOf, fillOf, isPermutation, lowerTriangles, neighboursIn, oneEntryPerColumn } from './patterns.ts'

/** The truncated icosahedron: a vertex for each directed edge of the icosahedron. */
function buckyBall() {
  const golden = (1 + Math.sqrt(5)) / 2
  const corners = [-1, 1].flatMap((s) =>
    [-golden, golden].flatMap((t) => [
      [0, s, t],
      [s, t, 0],
      [t, 0, s],
    ]),
  )
  const touch = (u: number[], v: number[]) => Math.abs(Math.hypot(...u.map((x, k) => x - v[k])) - 2) < 1e-9
  const atoms = corners.flatMap((u) => corners.filter((v) => touch(u, v)).map((v) => [u, v]))
  const entries = atoms.flatMap(([u, v], i) =>
    atoms.flatMap(([s, t], j): Entry[] => ((u === t && v === s) || (u === s && touch(v, t)) ? [[i, j, [1, 0]]] : [])),
  )
  return sparseOf('float64', 60, 60, entries)
}

describe('bandwidth and profile', () => {
  it('agree with a dense count', () => {
    fc.assert(
      fc.property(fc.nat(30), fc.nat(3), fc.nat(), (n, entriesPerColumn, seed) => {
        const a = scrambled(randomSparse('float64', n, n, entriesPerColumn, seed))
        const widths = adjacencyOf(a).map((row, i) => (row.subarray(0, i).includes(1) ? i - row.indexOf(1) : 0))
        expect(bandwidth(a)).toBe(Math.max(0, ...widths))
        expect(profile(a)).toBe(widths.reduce((sum, width) => sum + width, 0))
      }),
    )
  })

  it('count beyond 32 bits', () => {
    const n = 100_000
    const row = new Int32Array(n).map((_, i) => i)
    const arrow = { ...oneEntryPerColumn(n, (j) => j), colPtr: new Int32Array(n + 1).fill(n, 1), rowIndex: row }
    expect([bandwidth(arrow), profile(arrow)]).toEqual([n - 1, (n * (n - 1)) / 2])
  })
})

describe('rcm', () => {
  it('is a breadth-first order, reversed, that takes neighbours by rising degree', () => {
    const withHubs = fc.nat().map((seed) => randomSparse('float64', 90, 90, 25, seed, 'symmetric'))
    fc.assert(
      fc.property(fc.oneof(lowerTriangles, withHubs), (a) => {
        const order = [...rcm(a)].reverse()
        const adjacent = adjacencyOf(a)
        const lists = adjacent.map((_, v) => neighboursIn(adjacent, v))
        const queue: number[] = []
        for (let head = 0; head < a.rows; head++) {
          if (head === queue.length) queue.push(order[head])
          const fresh = lists[queue[head]].filter((v) => !queue.includes(v))
          queue.push(...fresh.sort((u, v) => lists[u].length - lists[v].length))
        }
        expect(order).toEqual(queue)
        expect(isPermutation(Int32Array.from(order), a.rows)).toBe(true)
      }),
      { numRuns: 40 },
    )
  })

  it('reads only the pattern of A + Aᵀ', () => {
    const a = randomSparse('float64', 80, 80, 2, 1, 'symmetric')
    expect(rcm(scrambled(withBothTriangles(a)))).toEqual(rcm(a))
  })

  it.each([1, 2, 3])('finds the ends of shuffled chains and the corners of a shuffled grid (seed %i)', (seed) => {
    const chains = permute(
      oneEntryPerColumn(500, (j) => (j % 50 === 49 ? j : j + 1)),
      randomPermutation(500, seed),
    )
    expect(bandwidth(permute(chains, rcm(chains)))).toBe(1)
    const grid = permute(gallery('laplace2d:20'), randomPermutation(400, seed))
    expect(bandwidth(permute(grid, rcm(grid)))).toBe(20)
  })

  it("fills the bucky ball as in MATLAB's manual, which counts 968 entries in L and U", () => {
    const ball = buckyBall()
    expect(ball.rowIndex.length).toBe(180)
    expect(2 * fillOf(ball, rcm(ball)) - 60).toBeLessThanOrEqual(1.02 * 968)
  })
})

it('columnCountOrdering sorts the columns of the whole matrix, and keeps equals in order', () => {
  const rectangles = fc
    .tuple(fc.nat(30), fc.nat(30), fc.nat())
    .map(([rows, cols, seed]) => randomSparse('complex128', rows, cols, 8, seed))
  fc.assert(
    fc.property(fc.oneof(rectangles, lowerTriangles), (a) => {
      const counts = new Array(a.cols).fill(0)
      for (const [, j] of allEntries(a)) counts[j]++
      expect([...columnCountOrdering(scrambled(a))]).toEqual([...counts.keys()].sort((i, j) => counts[i] - counts[j]))
    }),
    { numRuns: 40 },
  )
})

describe.each([rcm, colamd, columnCountOrdering].map((order) => ({ order, name: order.name })))(
  '$name',
  ({ order }) => {
    const n = 200_000
    it.each([
      ['a star', () => oneEntryPerColumn(n, () => n - 1)],
      ['100,000 components', () => oneEntryPerColumn(n, (j) => j | 1)],
      ['no entries', () => sparseOf('float64', 5, 5, [])],
      ['no rows', () => sparseOf('float64', 0, 0, [])],
    ])('orders a matrix with %s, and leaves it as it was', (_, make) => {
      const a = make()
      const before = a.rowIndex.slice()
      expect(isPermutation(order(a), a.cols)).toBe(true)
      expect(a.rowIndex.every((row, at) => row === before[at])).toBe(true)
    })
  },
)

it('refuses malformed matrices, and rectangles where a square is needed', () => {
  const broken = { ...gallery('laplace2d:2'), rows: 1 }
  for (const routine of [rcm, colamd, columnCountOrdering, bandwidth, profile]) {
    expect(errorOf(() => routine(broken))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  }
  for (const routine of [rcm, profile]) {
    expect(errorOf(() => routine(randomSparse('float64', 2, 3, 1)))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  }
})
