import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import { gallery } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { type Recording, tracedContender } from '../src/contenders/traced.ts'
import { race } from '../src/harness/race.ts'
import { sum } from '../src/harness/results.ts'
import { replay } from '../src/models/replay.ts'
import { simulate } from '../src/models/simulation.ts'
import { systemFor } from '../src/problems/system.ts'

type Task = readonly [duration: number, ...after: number[]]

function graphOf(tasks: readonly Task[]): { graph: TaskGraph; duration: number[] } {
  const builder = new GraphBuilder()
  for (const [duration, ...after] of tasks) builder.add(duration, after)
  return { graph: builder.finish(), duration: tasks.map(([duration]) => duration) }
}

function makespanOf(tasks: readonly Task[], cores: number, order = tasks.map((_, task) => task)): number {
  const { graph, duration } = graphOf(tasks)
  return simulate(graph, duration, order, cores).makespan
}

describe('simulate', () => {
  it('runs a chain in series, and a fan in waves', () => {
    expect(makespanOf([[1], [2, 0], [3, 1]], 8)).toBe(6)
    const fan: Task[] = [[1], [2, 0], [2, 0], [2, 0], [2, 0], [0, 1, 2, 3, 4], [1, 5]]
    expect([1, 2, 3, 4, Infinity].map((cores) => makespanOf(fan, cores))).toEqual([10, 6, 6, 4, 4])
    expect(makespanOf([], 2)).toBe(0)
  })

  it("shows Graham's anomalies: another order, a fourth core or shorter tasks each take longer", () => {
    const tasks: Task[] = [[3], [2], [2], [2], [4, 3], [4, 3], [4, 3], [4, 3], [9, 0]]
    const shorter = tasks.map(([duration, ...after]): Task => [duration - 1, ...after])
    expect(makespanOf(tasks, 3)).toBe(12)
    expect(makespanOf(tasks, 3, [0, 1, 3, 4, 5, 2, 8, 6, 7])).toBe(14)
    expect(makespanOf(tasks, 4)).toBe(15)
    expect(makespanOf(shorter, 3)).toBe(13)
  })

  it('keeps dependencies, gives a core one task at a time, and stays within the bounds of list scheduling', () => {
    const graphs = fc
      .array(fc.tuple(fc.nat(9), fc.array(fc.nat(), { maxLength: 3 })), { maxLength: 30, size: 'max' })
      .map((all) => all.map(([time, picks], task): Task => [time, ...(task ? picks.map((pick) => pick % task) : [])]))
    const isValid = fc.property(graphs, fc.integer({ min: 1, max: 5 }), (tasks, cores) => {
      const { graph, duration } = graphOf(tasks)
      const { start, core, makespan } = simulate(graph, duration, graph.order, cores)
      const end = (task: number) => start[task] + duration[task]
      const path: number[] = []
      for (const [task, [time, ...after]] of tasks.entries()) {
        path.push(time + Math.max(0, ...after.map((other) => path[other])))
        const overlaps = (other: number) => start[other] < end(task) && start[task] < end(other)
        expect(after.filter((other) => end(other) > start[task])).toEqual([])
        expect(tasks.some((_, other) => other < task && core[other] === core[task] && overlaps(other))).toBe(false)
        expect(core[task]).toBeLessThan(cores)
      }
      const [share, longest] = [sum(duration) / cores, Math.max(0, ...path)]
      expect(makespan).toBeGreaterThanOrEqual(Math.max(share, longest))
      expect(makespan).toBeLessThanOrEqual(share + longest)
    })
    fc.assert(isValid, { seed: 1, numRuns: 60 })
  })
})

describe('replay', () => {
  it('keeps the time outside the tasks serial, and starts a long chain first only by critical path', () => {
    const { graph } = graphOf([[2], [2], [1], [3, 2]])
    const [start, end] = [Float64Array.of(100, 102, 104, 105), Float64Array.of(102, 104, 105, 108)]
    const trace = { graph, start, end, thread: new Int32Array(4) }
    const recording: Recording = { trace, kinds: ['factor', 'triangular solve', 'update', 'update'], milliseconds: 18 }
    expect(replay(recording, 'criticalPath', 1)).toBe(18)
    expect(replay(recording, 'criticalPath', 2)).toBe(14)
    expect(replay(recording, 'simple', 2)).toBe(16)
  })

  it('takes its graph from a real factorization', async () => {
    const a = gallery('laplace3d:24')
    const recordings: Recording[] = []
    const one = tracedContender(systemFor(a), analyze(a), 1, (recording) => recordings.push(recording))
    await race({ one }, { repeats: 1, pace: 'brief', onRejected: (_, reason) => expect.unreachable(reason) })
    const [recording] = recordings
    expect(recording.kinds).toEqual(expect.arrayContaining(['small fronts', 'factor', 'triangular solve', 'update']))
    expect(recording.trace.start.every((time) => time > 0)).toBe(true)
    expect(replay(recording, 'criticalPath', 8)).toBeLessThan(replay(recording, 'criticalPath', 1))
  })
})
