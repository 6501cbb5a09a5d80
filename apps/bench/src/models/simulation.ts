/** List scheduling of a task graph on imaginary cores, with no cost for scheduling and no contention for memory. */
import type { TaskGraph } from '@cholla/scheduler'

/** By task. */
interface Replay {
  readonly start: Float64Array
  readonly core: Int32Array
  /** When the last task ends. */
  readonly makespan: number
}

/** Whenever a core is free it takes the ready task that comes first in `order`, and holds it for its `duration`. */
export function simulate(
  graph: TaskGraph,
  duration: ArrayLike<number>,
  order: ArrayLike<number>,
  cores: number,
): Replay {
  const { count, successorPtr, successors } = graph
  const rank = new Int32Array(count)
  for (let place = 0; place < count; place++) rank[order[place]] = place
  const [start, core, waitingFor] = [new Float64Array(count), new Int32Array(count), graph.predecessorCount.slice()]
  const endOf = (task: number): number => start[task] + duration[task]

  const ready = new Queue((task) => rank[task])
  const running = new Queue(endOf)
  const freeCores = Array.from({ length: Math.min(cores, count) }, (_, k) => k).reverse()
  for (let task = 0; task < count; task++) if (waitingFor[task] === 0) ready.add(task)

  let now = 0
  while (ready.size + running.size > 0) {
    while (ready.size > 0 && freeCores.length > 0) {
      const task = ready.take()
      start[task] = now
      core[task] = freeCores.splice(-1)[0]
      running.add(task)
    }
    now = endOf(running.first())
    while (running.size > 0 && endOf(running.first()) === now) {
      const task = running.take()
      freeCores.push(core[task])
      for (const next of successors.subarray(successorPtr[task], successorPtr[task + 1])) {
        if (--waitingFor[next] === 0) ready.add(next)
      }
    }
  }
  return { start, core, makespan: now }
}

/** Tasks, least key first. Few wait at a time, so a sorted array serves. */
class Queue {
  readonly #tasks: number[] = []

  constructor(private readonly keyOf: (task: number) => number) {}

  get size(): number {
    return this.#tasks.length
  }

  add(task: number): void {
    let at = this.#tasks.length
    while (at > 0 && this.keyOf(this.#tasks[at - 1]) > this.keyOf(task)) at--
    this.#tasks.splice(at, 0, task)
  }

  first(): number {
    return this.#tasks[0]
  }

  take(): number {
    return this.#tasks.splice(0, 1)[0]
  }
}
