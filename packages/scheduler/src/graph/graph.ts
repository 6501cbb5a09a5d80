import { invalidArgument } from '@cholla/core/internal'
import { criticalPaths, descendingOrder } from './priority.ts'

/** Tasks 0 … count − 1 and what each must wait for. Runs do not change it, so it serves any number of them. */
export interface TaskGraph {
  readonly count: number
  readonly cost: Float64Array
  /** Task t precedes entries `successorPtr[t]` to `successorPtr[t + 1] - 1` of `successors`. */
  readonly successorPtr: Int32Array
  readonly successors: Int32Array
  /** The edges into each task. */
  readonly predecessorCount: Int32Array
  /** The tasks by falling priority. No task outranks one that it waits for, so one thread can run them in this order. */
  readonly order: Int32Array
}

/** Collects tasks, numbered from 0 as they are added, and edges, which go from an earlier task to a later one. */
export class GraphBuilder {
  readonly #costs: number[] = []
  /** Pairs (before, after), of which the first `#used` numbers count. */
  #edges = new Int32Array(16)
  #used = 0

  /** Adds a task that waits for the tasks `after`, and returns its number. `cost` is its time, in any one unit. */
  add(cost: number, after?: Iterable<number>): number {
    if (!Number.isFinite(cost) || cost < 0) throw invalidArgument('cost', 'a finite number, 0 or more', cost)
    const task = this.#costs.length
    if (after !== undefined) this.#linkAll(after, task)
    this.#costs.push(cost)
    return task
  }

  /** Makes task `after` wait for the earlier task `before`. Repeating an edge is harmless. */
  precede(before: number, after: number): void {
    if (!isBelow(after, this.#costs.length)) throw invalidArgument('after', 'a task that has been added', after)
    this.#link(before, after)
  }

  finish(): TaskGraph {
    const count = this.#costs.length
    const cost = new Float64Array(this.#costs)
    const edges = this.#edges.subarray(0, this.#used)
    const predecessorCount = new Int32Array(count)
    for (let at = 1; at < edges.length; at += 2) predecessorCount[edges[at]]++
    const { successorPtr, successors } = successorLists(count, edges)
    const order = descendingOrder(criticalPaths(cost, successorPtr, successors))
    return { count, cost, successorPtr, successors, predecessorCount, order }
  }

  /** Adds every edge or, if one is refused, none. */
  #linkAll(predecessors: Iterable<number>, task: number): void {
    if (!predecessors?.[Symbol.iterator]) throw invalidArgument('after', 'a list of tasks', predecessors)
    const used = this.#used
    try {
      for (const before of predecessors) this.#link(before, task)
    } catch (error) {
      this.#used = used
      throw error
    }
  }

  #link(before: number, after: number): void {
    if (!isBelow(before, after)) throw invalidArgument(`A predecessor of task ${after}`, 'an earlier task', before)
    if (this.#used === this.#edges.length) {
      const larger = new Int32Array(2 * this.#used)
      larger.set(this.#edges)
      this.#edges = larger
    }
    this.#edges[this.#used++] = before
    this.#edges[this.#used++] = after
  }
}

function isBelow(task: number, limit: number): boolean {
  return Number.isInteger(task) && task >= 0 && task < limit
}

function successorLists(count: number, edges: Int32Array): Pick<TaskGraph, 'successorPtr' | 'successors'> {
  const successorPtr = new Int32Array(count + 1)
  const successors = new Int32Array(edges.length / 2)
  for (let at = 0; at < edges.length; at += 2) successorPtr[edges[at]]++
  for (let task = 0; task < count; task++) successorPtr[task + 1] += successorPtr[task]
  // Each pointer is now at the end of its list, and filling the list backwards brings it to the start.
  for (let at = edges.length - 2; at >= 0; at -= 2) successors[--successorPtr[edges[at]]] = edges[at + 1]
  return { successorPtr, successors }
}
