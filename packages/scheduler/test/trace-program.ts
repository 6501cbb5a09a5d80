import type { TaskRunner } from '@cholla/scheduler'

/** For each task: how often it ran, and the readings of a shared clock at its start and end. */
export interface Trace {
  clock: Int32Array
  runs: Int32Array
  start: Int32Array
  end: Int32Array
  /** How long a task lasts, in milliseconds. */
  duration: number
}

export default function trace({ clock, runs, start, end, duration }: Trace): TaskRunner {
  return (task) => {
    start[task] = Atomics.add(clock, 0, 1)
    Atomics.add(runs, task, 1)
    if (duration > 0) for (const until = performance.now() + duration; performance.now() < until; );
    end[task] = Atomics.add(clock, 0, 1)
  }
}
