import { GraphBuilder, type RunOptions, runGraph, type TaskGraph } from '@cholla/scheduler'
import { checkThreads, isShared, sharedArray } from '@cholla/scheduler/internal'
import { errorOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { NONE, ReadySet, readySetWords } from '../src/run/ready-set.ts'
import { build, type Dag, dags, independent } from './graphs.ts'

/** List scheduling on one thread, straight from the definition. */
function expectedOrder({ costs, after }: Dag): number[] {
  const path = [...costs]
  for (let task = costs.length - 1; task >= 0; task--) {
    for (const before of after[task]) path[before] = Math.max(path[before], costs[before] + path[task])
  }
  const done = new Set<number>()
  while (done.size < costs.length) {
    const ready = [...costs.keys()].filter((task) => !done.has(task) && after[task].every((t) => done.has(t)))
    done.add(ready.reduce((best, task) => (path[task] > path[best] ? task : best)))
  }
  return [...done]
}

function orderOf(graph: TaskGraph, options: Partial<RunOptions> = {}): number[] {
  const order: number[] = []
  runGraph(graph, { run: (task) => order.push(task), ...options })
  return order
}

test('one thread takes the ready task with the longest path, ties by number, with or without a team', () => {
  const neverJoin = { program: 'exports.default = () => new Promise(() => {})', job: null }
  fc.assert(
    fc.property(dags, (dag) => {
      const graph = build(dag)
      const expected = expectedOrder(dag)
      expect(orderOf(graph)).toEqual(expected)
      expect(orderOf(graph, { helpers: neverJoin, threads: 2 })).toEqual(expected)
    }),
  )
})

test('precede adds an edge later, and a refused call leaves the builder as it was', () => {
  const builder = new GraphBuilder()
  for (const cost of [1, 2, 5]) builder.add(cost)
  builder.precede(0, 2)
  builder.precede(0, 2)
  const refused = [
    () => builder.precede(2, 1),
    () => builder.precede(1, 1),
    () => builder.precede(0, 3),
    () => builder.precede(0.5, 2),
    () => builder.add(100, [1, 3]),
    () => builder.add(1, [-1]),
    () => builder.add(1, 0 as never),
    () => builder.add(-1),
    () => builder.add(Number.NaN),
  ]
  for (const call of refused) expect(errorOf(call)).toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(builder.add(9)).toBe(3)
  expect(orderOf(builder.finish())).toEqual([3, 0, 2, 1])
})

test.each([1, 32, 33, 1024, 1025, 40_000])('the ready set of %i ranks gives out its lowest', (capacity) => {
  const steps = fc.array(fc.option(fc.nat(capacity - 1), { freq: 2 }), { size: 'medium' })
  fc.assert(
    fc.property(steps, (ranks) => {
      const set = new ReadySet(new Int32Array(readySetWords(capacity)), capacity, () => {})
      const model = new Set<number>()
      for (const rank of [capacity - 1, null, null, ...ranks]) {
        if (rank === null) {
          const lowest = model.size > 0 ? Math.min(...model) : NONE
          expect(set.take()).toBe(lowest)
          model.delete(lowest)
        } else {
          set.add(rank)
          model.add(rank)
        }
      }
    }),
  )
})

test('bad options are refused', () => {
  const graph = independent(2)
  const run = (): void => {}
  const uncloneable = { helpers: { program: '', job: run }, threads: 2 }
  const badThreads = [0, -1, 1.5, '2', null, Infinity].map((threads) => ({ threads }))
  for (const options of [{ run: 1 }, { thread: 1 }, { onProgress: 1 }, { helpers: {} }, uncloneable, ...badThreads]) {
    expect(errorOf(() => runGraph(graph, { run, ...options } as never))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  }
  expect(errorOf(() => runGraph(new GraphBuilder() as never, { run }))).toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(checkThreads(undefined)).toBe(process.getBuiltinModule('node:os').availableParallelism())
})

test('shared arrays hold zeros, and one that cannot exist is TOO_LARGE', () => {
  const array = sharedArray(Float64Array, 3)
  expect([...array]).toEqual([0, 0, 0])
  expect([isShared(array), isShared(new Float64Array(3))]).toEqual([true, false])
  expect(errorOf(() => sharedArray(Float64Array, 2 ** 52))).toMatchObject({ code: 'TOO_LARGE' })
})
