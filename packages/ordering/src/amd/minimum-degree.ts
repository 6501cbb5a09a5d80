/** Approximate minimum degree, the method of Amestoy, Davis and Duff (SIAM J. Matrix Anal. Appl. 17, 1996). */
import { stepsOn } from '../compiled.ts'
import { denseDegree } from '../dense.ts'
import type { Graph } from '../graph.ts'
import { checkIndexable } from '../limits.ts'
import type { Arena } from '../portable/arena.ts'
import { listCapacity, type QuotientGraph, RECORD } from './quotient-graph.ts'

export interface OrderingOptions {
  /** Supplies the temporary arrays, and holds the result. */
  readonly arena: Arena
  /** Told now and then which part of the work is done. */
  readonly onProgress?: (fraction: number) => void
}

/** Vertices between two reports of progress: some tens of milliseconds of work. */
const REPORT_INTERVAL = 2 ** 15

/** Vertices for each call of compiled code. An engine switches to its optimized form only between calls. */
const BATCH = 2 ** 9

export interface Elimination {
  /** The vertices in the order of their elimination. */
  readonly order: Int32Array
  /** The operations of the factorization without the dense rows: a close bound from above. */
  readonly flops: number
}

export function minimumDegree(graph: Graph, options: OrderingOptions): Elimination {
  const { arena } = options
  checkRoom(graph)
  const order = arena.take(graph.n)
  const height = arena.used
  const q = stepsOn(arena).quotientGraphOf(graph, denseDegree(graph, arena), order, arena)
  stepsOn(arena).enlistAll(q)
  eliminateAll(q, options)
  arena.used = height
  return { order, flops: q.flops }
}

export function checkRoom({ n, start }: Graph): void {
  checkIndexable('The minimum degree ordering', Math.max(listCapacity(start[n], n), RECORD * n))
}

export function eliminateAll(q: QuotientGraph, { arena, onProgress }: OrderingOptions): void {
  for (let report = 0; q.eliminated < q.total; ) {
    if (q.eliminated >= report) {
      onProgress?.(q.eliminated / q.total)
      report = q.eliminated + REPORT_INTERVAL
    }
    stepsOn(arena).eliminateUpTo(q, Math.min(q.total, q.eliminated + BATCH))
  }
}
