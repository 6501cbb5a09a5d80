/** What the tasks of a factorization do, for those who study a trace. */
import { finishes } from '@cholla/dense/internal'
import type { TaskGraph } from '@cholla/scheduler'
import type { Analysis } from '@cholla/symbolic'
import { frontTiling, structureOf } from '@cholla/symbolic/internal'
import { RUN, taskAt } from '../tasks/schedule.ts'
import { scheduleOf, TILE } from './tasks.ts'

export type TaskKind = 'join' | 'small fronts' | 'factor' | 'triangular solve' | 'update'

/** The graph that Cholesky runs under `analysis`, and the kind of each task. A tile task goes by its last step. */
export function taskKinds(analysis: Analysis): { graph: TaskGraph; kinds: TaskKind[] } {
  const { fronts } = structureOf(analysis)
  const { graph, table } = scheduleOf(fronts)
  const kinds = Array.from({ length: graph.count }, (_, task): TaskKind => {
    const [kind, front, row, col, from, to] = taskAt(table, task)
    if (kind !== TILE) return kind === RUN ? 'small fronts' : 'join'
    if (!finishes(frontTiling(fronts, front), { row, col, from, to })) return 'update'
    return row === col ? 'factor' : 'triangular solve'
  })
  return { graph, kinds }
}
