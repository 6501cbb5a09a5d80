/** Nested dissection of a whole graph, on one thread or several. */
import { GraphBuilder, runGraph, type TaskGraph } from '@cholla/scheduler'
import { sharedArray } from '@cholla/scheduler/internal'
import type { Graph } from '../graph.ts'
import { type CompressedGraph, compress, expand } from './compress.ts'
import { Dissector, LEAF_SIZE, MAX_TRIALS, trialsOf } from './dissector.ts'
import type { Arrangement, Part } from './parts.ts'
import { roundRunner, type Task } from './round.ts'
import program from './worker.ts?bundled'

export interface DissectOptions {
  readonly threads: number
  readonly seed?: number
  /** Told now and then which part of the work is done. */
  readonly onProgress?: (fraction: number) => void
}

/** Vertices and list entries that take some tens of milliseconds. Less does not repay the start of a worker. */
const PARALLEL_SIZE = 100_000

/** Parts are divided until there are about this many for each thread, so that the threads finish together. */
const PARTS_PER_THREAD = 4

/** The vertices of `graph` in the order of their elimination, which does not depend on the threads. */
export function dissect(graph: Graph, { threads, seed = 0, onProgress }: DissectOptions): Int32Array {
  onProgress?.(0)
  const compression = compress(graph)
  const { n, start } = compression.compressed
  const arrangement = naturalArrangement(compression.compressed)
  if (n + start[n] >= PARALLEL_SIZE) dissectInRounds(arrangement, seed, threads, onProgress)
  else if (n > 0) new Dissector(arrangement, seed).finish({ begin: 0, end: n })
  return expand(compression, arrangement.order)
}

function naturalArrangement(graph: CompressedGraph): Arrangement {
  const order = sharedArray(Int32Array, graph.n)
  const position = sharedArray(Int32Array, graph.n)
  for (let v = 0; v < graph.n; v++) order[v] = position[v] = v
  return { graph, order, position }
}

function dissectInRounds(
  arrangement: Arrangement,
  seed: number,
  threads: number,
  onProgress: DissectOptions['onProgress'],
): void {
  const { n } = arrangement.graph
  const dissector = new Dissector(arrangement, seed)
  const sides = sharedArray(Int8Array, MAX_TRIALS * n)
  const endOfPart = sharedArray(Int32Array, n)
  const smallSize = Math.max(LEAF_SIZE, n / (PARTS_PER_THREAD * threads))
  const isSmall = (part: Part): boolean => sizeOf(part) <= smallSize
  const run = (tasks: Task[], report?: (fraction: number) => void): void => {
    const round = { arrangement, seed, tasks, costs: sharedArray(Float64Array, tasks.length), sides, endOfPart }
    const helpers = { program, job: round }
    runGraph(taskGraphOf(tasks), { run: roundRunner(round, dissector), helpers, threads, onProgress: report })
  }
  let small: Part[] = []
  for (let parts: Part[] = [{ begin: 0, end: n }]; parts.length > 0; parts = takeParts(endOfPart)) {
    small = small.concat(parts.filter(isSmall))
    const large = parts.filter((part) => !isSmall(part))
    // One thread would only extract the subgraph again for each trial.
    if (threads > 1) run(large.flatMap((part) => divisionTasks(part, n)))
    else for (const { begin, end } of large.flatMap((part) => dissector.divide(part))) endOfPart[begin] = end
    onProgress?.(0)
  }
  run(finishingTasks(small, smallSize / PARTS_PER_THREAD), onProgress)
}

function sizeOf({ begin, end }: Part): number {
  return end - begin
}

/** The parts that a round has left, whose marks are cleared. */
function takeParts(endOfPart: Int32Array): Part[] {
  const parts: Part[] = []
  for (let begin = 0; begin < endOfPart.length; begin++) {
    if (endOfPart[begin] === 0) continue
    parts.push({ begin, end: endOfPart[begin] })
    endOfPart[begin] = 0
  }
  return parts
}

function divisionTasks(part: Part, n: number): Task[] {
  const trials = Array.from({ length: trialsOf(part, n) }, (_, trial): Task => ({ kind: 'trial', part, trial }))
  return [...trials, { kind: 'split', part }]
}

/** Gathers parts into tasks of at least `size` vertices. */
function finishingTasks(parts: Part[], size: number): Task[] {
  const batches: Part[][] = []
  let filled = size
  for (const part of parts) {
    if (filled >= size) {
      batches.push([])
      filled = 0
    }
    batches[batches.length - 1].push(part)
    filled += sizeOf(part)
  }
  return batches.map((batch) => ({ kind: 'finish', parts: batch }))
}

/** Costs are in vertices. The multilevel trials of a part take longest, and so start first. */
function taskGraphOf(tasks: Task[]): TaskGraph {
  const builder = new GraphBuilder()
  const trials: number[] = []
  for (const task of tasks) {
    if (task.kind === 'finish') builder.add(task.parts.reduce((sum, part) => sum + sizeOf(part), 0))
    else if (task.kind === 'trial') trials.push(builder.add(sizeOf(task.part) * (task.trial === 0 ? 1 : 2)))
    else builder.add(0, trials.splice(0))
  }
  return builder.finish()
}
