/** Nested dissection of a whole graph, on one thread or several. */
import { GraphBuilder, runGraph, type TaskGraph } from '@cholla/scheduler'
import { sharedArray } from '@cholla/scheduler/internal'
import type { HaloGraph } from '../amd/halo.ts'
import { checkRoom, type OrderingOptions } from '../amd/minimum-degree.ts'
import { stepsOn } from '../compiled.ts'
import { denseDegree } from '../dense.ts'
import type { Graph } from '../graph.ts'
import { sharedCopy } from '../portable/copies.ts'
import { Dissector } from './dissector.ts'
import { LEAF_SIZE, MAX_TRIALS, trialsOf } from './divide.ts'
import { addParts, emptyPartList, takeParts } from './part-list.ts'
import type { Part } from './parts.ts'
import { roundRunner, type Task } from './round.ts'
import program from './worker.ts?bundled'

interface DissectOptions extends OrderingOptions {
  readonly threads: number
  readonly seed?: number
}

/** Vertices and list entries that take some tens of milliseconds. Less does not repay the start of a worker. */
const PARALLEL_SIZE = 100_000

/** Parts are divided until there are about this many for each thread, so that the threads finish together. */
const PARTS_PER_THREAD = 4

let dissections = 0

/** The vertices of `graph` in the order of their elimination, which does not depend on the threads. */
export function dissect(graph: Graph, options: DissectOptions): Int32Array {
  const { arena, seed = 0, onProgress } = options
  checkRoom(graph)
  onProgress?.(0)
  const order = arena.take(graph.n)
  const height = arena.used
  const compression = stepsOn(arena).compress(graph, denseDegree(graph, arena), arena)
  const { compressed } = compression
  const { n, start } = compressed
  const groupOrder = sharedArray(Int32Array, n)
  for (let v = 0; v < n; v++) groupOrder[v] = v
  const top = arena.used
  if (n + start[n] >= PARALLEL_SIZE) dissectInRounds(compressed, groupOrder, options)
  else if (n > 0) new Dissector(compressed, groupOrder, seed, arena).finish({ begin: 0, end: n, pause: 0 })
  arena.used = top
  stepsOn(arena).expand(compression, groupOrder, order, arena)
  arena.used = height
  return order
}

function sharedGraph({ n, start, neighbours, weights }: HaloGraph): HaloGraph {
  return {
    n,
    start: sharedCopy(start),
    neighbours: sharedCopy(neighbours.subarray(0, start[n])),
    weights: sharedCopy(weights),
  }
}

function dissectInRounds(own: HaloGraph, order: Int32Array, options: DissectOptions): void {
  const { arena, threads, seed = 0, onProgress } = options
  const { n } = own
  const dissection = dissections++
  const dissector = new Dissector(own, order, seed, arena)
  const graph = threads > 1 ? sharedGraph(own) : own
  const sides = sharedArray(Int8Array, MAX_TRIALS * n)
  const next = emptyPartList(n)
  const smallSize = Math.max(LEAF_SIZE, n / (PARTS_PER_THREAD * threads))
  const isSmall = (part: Part): boolean => sizeOf(part) <= smallSize
  const run = (tasks: Task[], report?: (fraction: number) => void): void => {
    const round = {
      dissection,
      graph,
      order,
      seed,
      tasks,
      costs: sharedArray(Float64Array, tasks.length),
      sides,
      next,
    }
    const helpers = { program, name: 'ordering', job: round }
    runGraph(taskGraphOf(tasks), { run: roundRunner(round, dissector), helpers, threads, onProgress: report })
  }
  let small: Part[] = []
  for (let parts: Part[] = [{ begin: 0, end: n, pause: 0 }]; parts.length > 0; parts = takeParts(next)) {
    small = small.concat(parts.filter(isSmall))
    const large = parts.filter((part) => !isSmall(part))
    // One thread would only extract the subgraph again for each trial.
    if (threads > 1) run(large.flatMap((part) => divisionTasks(part, n)))
    else for (const part of large) addParts(next, dissector.divide(part))
    onProgress?.(0)
  }
  run(finishingTasks(small, smallSize / PARTS_PER_THREAD), onProgress)
}

function sizeOf({ begin, end }: Part): number {
  return end - begin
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
