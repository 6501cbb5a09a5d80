import { LEAF_SIZE } from '@cholla/kernels'
import { GraphBuilder } from '@cholla/scheduler'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { addTileTasks, finishes, tileSize, tilingOf } from '../src/internal.ts'

const tilings = fc.tuple(fc.integer({ min: 1, max: 5000 }), fc.nat(1500))

test('tiles cover the matrix, with an edge after the pivots', () => {
  fc.assert(
    fc.property(tilings, ([pivots, rest]) => {
      const tiling = tilingOf(pivots + rest, pivots)
      expect([tiling.bounds[0], tiling.bounds[tiling.pivotTiles], tiling.bounds.at(-1)]).toEqual([
        0,
        pivots,
        pivots + rest,
      ])
      const sizes = tiling.bounds.slice(1).map((_, t) => tileSize(tiling, t))
      expect(sizes.filter((size) => size < 1 || size > LEAF_SIZE)).toEqual([])
    }),
  )
})

test('in any order that the graph allows, a task finds its operands finished', () => {
  fc.assert(
    fc.property(tilings, fc.infiniteStream(fc.nat()), ([pivots, rest], choices) => {
      const tiling = tilingOf(pivots + rest, pivots)
      const builder = new GraphBuilder()
      const tasks = []
      addTileTasks(builder, tiling, [], (task) => tasks.push(task))
      const { predecessorCount, successorPtr, successors } = builder.finish()
      const count = tiling.bounds.length - 1
      const applied = Array.from({ length: count }, () => Array(count).fill(0))
      const finished = Array.from({ length: count }, () => Array(count).fill(false))
      const ready = tasks.map((_, k) => k).filter((k) => predecessorCount[k] === 0)
      let faults = 0
      while (ready.length > 0) {
        const [k] = ready.splice(choices.next().value % ready.length, 1)
        const { row, col, from, to } = tasks[k]
        faults += applied[row][col] !== from
        for (let p = from; p < to; p++) faults += !finished[row][p] || !finished[col][p]
        applied[row][col] = to
        finished[row][col] = finishes(tiling, tasks[k])
        faults += finished[row][col] && !finished[col][col]
        for (const next of successors.subarray(successorPtr[k], successorPtr[k + 1])) {
          if (--predecessorCount[next] === 0) ready.push(next)
        }
      }
      expect(faults).toBe(0)
      expect(applied.at(-1)).toEqual(applied.map((_, col) => Math.min(col, tiling.pivotTiles)))
    }),
    { numRuns: 25 },
  )
})
