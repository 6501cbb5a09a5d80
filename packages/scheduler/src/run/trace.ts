/** Records when, and on which thread, each task runs. Unless a recording is under way, no task pays for it. */
import type { TaskGraph } from '../graph/graph.ts'
import { sharedArray } from '../memory/shared-memory.ts'
import type { TaskRunner } from './program.ts'

/** By task. Times are milliseconds since 1970, the one origin that all threads share. */
export interface TaskLog {
  readonly start: Float64Array
  readonly end: Float64Array
  /** The calling thread is 0. */
  readonly thread: Int32Array
}

export interface Trace extends TaskLog {
  readonly graph: TaskGraph
}

let recording: Trace[] | undefined

/** Runs `action`, and gives a trace of each graph that it ran. */
export function traceRuns(action: () => void): Trace[] {
  const [outer, traces] = [recording, [] as Trace[]]
  recording = traces
  try {
    action()
    return traces
  } finally {
    recording = outer
  }
}

/** The log of a new run, if it is to be recorded. */
export function openLog(graph: TaskGraph): TaskLog | undefined {
  if (!recording) return undefined
  const log = {
    start: sharedArray(Float64Array, graph.count),
    end: sharedArray(Float64Array, graph.count),
    thread: sharedArray(Int32Array, graph.count),
  }
  recording.push({ graph, ...log })
  return log
}

export function logged(runTask: TaskRunner, log: TaskLog | undefined, thread: number): TaskRunner {
  if (!log) return runTask
  return (task) => {
    log.thread[task] = thread
    log.start[task] = performance.timeOrigin + performance.now()
    runTask(task)
    log.end[task] = performance.timeOrigin + performance.now()
  }
}
