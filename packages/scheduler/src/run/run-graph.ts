import { checkOptionKeys, invalidArgument } from '@cholla/core/internal'
import type { TaskGraph } from '../graph/graph.ts'
import { enlist } from '../pool/pool.ts'
import { checkThreads } from '../pool/threads.ts'
import type { HelperJob, TaskRunner } from './program.ts'
import { progressScale, TOTAL_UNITS, ticker } from './progress.ts'
import { stoppable } from './stop.ts'
import { runWithTeam } from './team.ts'
import { logged, openLog } from './trace.ts'

/** How `runGraph` runs the tasks, and on which threads. */
export interface RunOptions {
  /** Runs a task on the calling thread. */
  run: TaskRunner
  /** How other threads run a task. Without it the calling thread runs them all. */
  helpers?: HelperJob
  /** The most threads that may work, the calling one included. By default, the cores available. */
  threads?: number
  /** Gets the part of the cost that is done, on the calling thread: at most 20 times a second, and 1 at the end. */
  onProgress?: (fraction: number) => void
}

/** What `runGraph` tells of a finished run. */
export interface RunResult {
  /** The threads that ran at least one task. */
  readonly threads: number
}

/**
 * Runs every task once, after its predecessors, taking of the ready tasks the one with the longest path to the end.
 * The first failure on any thread ends the run and is thrown here. On return or throw, no task is running.
 */
export function runGraph(graph: TaskGraph, options: RunOptions): RunResult {
  checkArguments(graph, options)
  const { helpers, onProgress } = options
  const log = openLog(graph)
  const run = logged(stoppable(options.run), log, 0)
  const wanted = Math.min(checkThreads(options.threads), graph.count) - 1
  const team = helpers && wanted > 0 ? enlist(wanted) : []
  const threads =
    helpers && team.length > 0
      ? runWithTeam(graph, team, helpers, run, onProgress, log)
      : runAlone(graph, run, onProgress)
  onProgress?.(1)
  return { threads }
}

/** The first task left in the order of priority is always ready, so one thread has nothing to schedule. */
function runAlone(graph: TaskGraph, run: TaskRunner, onProgress: RunOptions['onProgress']): number {
  const runTask = onProgress ? withProgress(graph, run, onProgress) : run
  for (let rank = 0; rank < graph.count; rank++) runTask(graph.order[rank])
  return Math.min(graph.count, 1)
}

function withProgress(graph: TaskGraph, run: TaskRunner, onProgress: (fraction: number) => void): TaskRunner {
  const scale = progressScale(graph)
  const isDue = ticker()
  let units = 0
  return (task) => {
    run(task)
    units += Math.floor(graph.cost[task] * scale)
    if (isDue()) onProgress(units / TOTAL_UNITS)
  }
}

function checkArguments(graph: TaskGraph, options: RunOptions): void {
  if (!ArrayBuffer.isView(graph?.order) || graph.order.length !== graph.count) {
    throw invalidArgument('graph', 'the result of GraphBuilder.finish()', graph)
  }
  checkOptionKeys(options, ['run', 'helpers', 'threads', 'onProgress'], 'runGraph')
  const { run, helpers, onProgress } = options
  if (typeof run !== 'function') throw invalidArgument('run', 'a function', run)
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidArgument('onProgress', 'a function', onProgress)
  }
  if (helpers !== undefined && typeof helpers?.program !== 'string') {
    throw invalidArgument('helpers.program', 'the text of a script', helpers?.program)
  }
}
