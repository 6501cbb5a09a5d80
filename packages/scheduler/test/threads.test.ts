import { ChollaError } from '@cholla/core'
import { type RunOptions, type RunResult, runGraph } from '@cholla/scheduler'
import { sharedArray, traceRuns } from '@cholla/scheduler/internal'
import { errorOf } from '@cholla/testing'
import fc from 'fast-check'
import { afterEach, describe, expect, test } from 'vitest'
import { build, type Dag, dags, independent, lattice } from './graphs.ts'
import { ARRIVED, FINISHED, IMPORTED, type Meeting, meet, sleep } from './meeting-program.ts'
import meetingProgram from './meeting-program.ts?bundled'
import trace from './trace-program.ts'
import traceProgram from './trace-program.ts?bundled'

/** Runs `dag`, checks that each task ran once and after its predecessors, and returns the threads used. */
function runChecked(dag: Dag, threads: number, duration = 0, graph = build(dag)): number {
  const [runs, start, end] = [0, 1, 2].map(() => sharedArray(Int32Array, graph.count))
  const job = { clock: sharedArray(Int32Array, 1), runs, start, end, duration }
  const result = runGraph(graph, { run: trace(job), helpers: { program: traceProgram, job }, threads })
  expect(runs.findIndex((count) => count !== 1)).toBe(-1)
  expect(dag.after.findIndex((list, task) => list.some((before) => end[before] > start[task]))).toBe(-1)
  expect(result.threads).toBeLessThanOrEqual(threads)
  return result.threads
}

function meetingOf(size: number, details: Partial<Meeting> = {}): Meeting {
  return { words: sharedArray(Int32Array, 3), size, ...details }
}

function hold(job: Meeting, options: Partial<RunOptions> = {}, graph = independent(job.size)): RunResult {
  const helpers = { program: meetingProgram, job }
  return runGraph(graph, { run: () => meet(job), helpers, threads: job.size, ...options })
}

afterEach(() => expect(hold(meetingOf(4)), 'the pool is whole again').toEqual({ threads: 4 }))

describe('runs', () => {
  test('a helper shares an array that lies past 4 GiB', () => {
    const words = new Int32Array(new SharedArrayBuffer(2 ** 32 + 64), 2 ** 32 + 8, 3)
    expect(hold(meetingOf(2, { words }))).toEqual({ threads: 2 })
    expect(words[FINISHED]).toBe(1)
  })

  test('a program can import modules', () => {
    const meeting = meetingOf(2, { module: 'data:text/javascript,export default 42' })
    hold(meeting)
    expect(meeting.words[IMPORTED]).toBe(42)
  })

  test.each([1, 2, 3, 4])('each task runs once, after its predecessors, on %i threads', (threads) => {
    let most = 0
    fc.assert(
      fc.property(dags, (dag) => {
        const graph = build(dag)
        for (const duration of [0, 0, 0.005, 0.02]) most = Math.max(most, runChecked(dag, threads, duration, graph))
      }),
    )
    expect(most).toBeGreaterThanOrEqual(Math.min(threads, 2))
  })

  test.each([1, 3, 5000])('threads that fight over empty tasks, %i abreast, lose none', (width) => {
    const dag = lattice(50_000, width)
    for (const threads of [2, 4]) runChecked(dag, threads)
  })

  test('sleeping threads wake when a task releases several', () => {
    const meeting = meetingOf(4)
    const fan = build({ costs: [1, 1, 1, 1, 1], after: [[], [0], [0], [0], [0]] })
    const program = `const inner = { exports: {} }; ((module) => { ${meetingProgram} })(inner)
      exports.default = async (job) => { const run = await inner.exports.default(job); return (t) => t && run(t) }`
    const run = (task: number): void => (task === 0 ? sleep(100) : meet(meeting))
    expect(hold(meeting, { run, helpers: { program, job: meeting } }, fan).threads).toBe(4)
  })

  test('a trace gives each task its thread, on one clock', () => {
    const traces = traceRuns(() => hold(meetingOf(3)))
    hold(meetingOf(2))
    expect(traces).toHaveLength(1)
    const [{ thread, start, end }] = traces
    expect([...thread].sort()).toEqual([0, 1, 2])
    // No task of a meeting ends before all have begun. The clocks of threads agree to well under a millisecond.
    expect(Math.max(...start)).toBeLessThan(Math.min(...end) + 1)
  })

  test('a helper evaluates a program once', () => {
    const program = `let jobs = 0
      exports.default = (words) => { const number = ++jobs; return () => Atomics.store(words, 0, number) }`
    for (const expected of [1, 2, 3]) {
      const job = sharedArray(Int32Array, 1)
      const run = (): void => {
        while (Atomics.load(job, 0) === 0) sleep(1)
      }
      runGraph(independent(2), { run, helpers: { program, job }, threads: 2 })
      expect(job[0]).toBe(expected)
    }
  })

  test('progress comes while the caller waits out a long task, and may start another run', () => {
    const fractions: number[] = []
    const onProgress = (fraction: number): void => {
      fractions.push(fraction)
      runChecked(lattice(50, 5), 3)
    }
    hold(meetingOf(2, { act: 'linger' }), { onProgress }, build({ costs: [1, 1], after: [[], []] }))
    expect(fractions).toContain(0.5)
    expect(fractions.at(-1)).toBe(1)
  })

  test('progress on one thread is by cost', () => {
    const fractions: number[] = []
    const graph = build({ costs: [3, 1], after: [[], [0]] })
    runGraph(graph, { run: () => sleep(60), onProgress: (fraction) => fractions.push(fraction) })
    expect([...new Set(fractions)]).toEqual([0.75, 1])
  })

  test('a task may start another run', () => {
    const meeting = meetingOf(2, { act: 'linger' })
    const run = (): void => {
      meet(meeting)
      for (let repeat = 0; repeat < 10; repeat++) runChecked(lattice(50, 5), 4)
    }
    expect(hold(meeting, { run }).threads).toBe(2)
  })
})

describe('failures', () => {
  test.each([
    ['refuse', ChollaError, { code: 'NOT_POSITIVE_DEFINITE', index: 0, message: 'Pivot 0 of Lᴴ' }],
    ['crash', Error, { name: 'RangeError', message: expect.stringMatching(/^x{1000,}$/) }],
    ['throwNull', Error, { message: 'A task threw null' }],
    ['exit', ChollaError, { code: 'ABORTED' }],
  ] as const)("a helper's %s reaches the caller, from a task and from the set-up", (act, type, expected) => {
    const inTask = errorOf(() => hold(meetingOf(3, { act })))
    const inSetUp = errorOf(() =>
      hold(meetingOf(2, { act, actInSetUp: true }), { run: () => sleep(5) }, independent(6000)),
    )
    for (const error of [inTask, inSetUp]) {
      expect(error).toBeInstanceOf(type)
      expect(error).toMatchObject(expected)
    }
  })

  test.each([
    ['exports.default = 1', { code: 'INVALID_ARGUMENT' }],
    ['not a script', { name: 'SyntaxError' }],
  ])('the program `%s` is reported', (program, expected) => {
    const options = { run: () => sleep(5), helpers: { program, job: null }, threads: 2 }
    expect(errorOf(() => runGraph(independent(6000), options))).toMatchObject(expected)
  })

  test.each(['run', 'onProgress'])("the caller's error in %s waits for the helpers, who start no more", (where) => {
    const meeting = meetingOf(3, { act: 'linger' })
    const error = new Error('Enough')
    const fail = (): void => {
      throw error
    }
    const run = (): void => {
      meet(meeting)
      if (where === 'run') fail()
      sleep(60)
    }
    expect(errorOf(() => hold(meeting, { run, onProgress: fail }, independent(20)))).toBe(error)
    expect(meeting.words[FINISHED]).toBe(2)
    sleep(30)
    expect(meeting.words[ARRIVED]).toBe(3)
  })
})
