/** A recorded factorization, replayed on more cores. */
import type { TaskKind } from '@cholla/numeric/internal'
import type { Trace } from '@cholla/scheduler/internal'
import type { Recording } from '../contenders/traced.ts'
import { simulate } from './simulation.ts'

/** The schemes "Weighted-CP", which Cholla uses, and "Simple" of section 6.3 of Hogg's thesis. */
export const PRIORITIES = { criticalPath: 'critical path', simple: 'simple' } as const
export type Priority = keyof typeof PRIORITIES

/** The simple scheme knows only the kind of a task: those that release more work go first. */
const SIMPLE_ORDER: readonly TaskKind[] = ['join', 'factor', 'small fronts', 'triangular solve', 'update']

export function firstStart({ start }: Trace): number {
  return start.reduce((first, time) => Math.min(first, time), Infinity)
}

/** The tasks of a recording as they would run on `cores`. */
export function simulatedTrace({ trace, kinds }: Recording, priority: Priority, cores: number): Trace {
  const { graph } = trace
  const duration = trace.end.map((time, task) => time - trace.start[task])
  const byKind = (s: number, t: number): number =>
    SIMPLE_ORDER.indexOf(kinds[s]) - SIMPLE_ORDER.indexOf(kinds[t]) || s - t
  const order = priority === 'simple' ? graph.order.slice().sort(byKind) : graph.order
  const { start, core } = simulate(graph, duration, order, cores)
  return { graph, start, end: start.map((time, task) => time + duration[task]), thread: core }
}

/** The simulated time of the call. What it did before its first task and after its last stays on one core. */
export function replay(recording: Recording, priority: Priority, cores: number): number {
  return recording.milliseconds - spanOf(recording.trace) + spanOf(simulatedTrace(recording, priority, cores))
}

function spanOf(trace: Trace): number {
  return trace.end.reduce((last, time) => Math.max(last, time), 0) - firstStart(trace)
}
