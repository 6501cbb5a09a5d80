/** The calling thread's side of a run with helpers: it invites them, works, watches them, and sees them out. */
import { ChollaError } from '@cholla/core'
import type { TaskGraph } from '../graph/graph.ts'
import type { Helper } from '../pool/pool.ts'
import type { HelperJob, TaskRunner } from './program.ts'
import { TICK_MILLISECONDS, ticker } from './progress.ts'
import { ABSENT, openRun, type SharedRun, WORKING } from './shared-run.ts'
import type { TaskLog } from './trace.ts'

/** Runs `graph` on this thread and on `team`, and returns the number of threads that ran a task. */
export function runWithTeam(
  graph: TaskGraph,
  team: readonly Helper[],
  job: HelperJob,
  runTask: TaskRunner,
  onProgress?: (fraction: number) => void,
  log?: TaskLog,
): number {
  const run = openRun(graph, team.length, log)
  const isDue = ticker()
  let uninvited = team.map((_, seat) => seat)
  const attend = (): void => {
    if (run.isStopped()) return
    if (uninvited.length > 0) uninvited = uninvited.filter((seat) => !team[seat].invite(run.memory, seat, job))
    if (!isDue()) return
    if (team.some((helper, seat) => hasDied(run, helper, seat))) throw helperDied()
    onProgress?.(run.fractionDone())
  }
  try {
    attend()
    run.work(runTask, TICK_MILLISECONDS, attend)
  } finally {
    if (!run.isComplete()) dismiss(run, team)
  }
  const failure = run.failure()
  if (failure) throw failure
  return run.threadsUsed()
}

/** A helper takes its seat before it touches the run, so a death at any moment that matters leaves the seat taken. */
function hasDied(run: SharedRun, helper: Helper, seat: number): boolean {
  return run.presence(seat) !== ABSENT && !helper.isAlive()
}

function helperDied(): ChollaError {
  return new ChollaError(
    'ABORTED',
    'A worker thread died during the computation: it ran out of memory, exited or was terminated. ' +
      'Try again, or pass threads: 1',
  )
}

/** Stops an unfinished run, and waits until no helper is in one of its tasks. */
function dismiss(run: SharedRun, team: readonly Helper[]): void {
  run.stop()
  team.forEach((helper, seat) => {
    for (;;) {
      const seen = run.signal.read()
      if (run.presence(seat) !== WORKING || !helper.isAlive()) return
      run.signal.wait(seen, TICK_MILLISECONDS)
    }
  })
}
