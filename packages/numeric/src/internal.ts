/** For the other Cholla packages. Nothing here is a stable interface. */

export { restoreSparseCholesky, type SparseCholeskySnapshot } from './cholesky/factor.ts'
export { type TaskKind, taskKinds } from './cholesky/task-kinds.ts'
export { restoreSparseLdl, type SparseLdlSnapshot } from './ldl/factor.ts'
export { RUN, type Schedule, scheduleUnits, TaskList, taskAt } from './schedule.ts'
export { analysisFor } from './structure.ts'
export { default as numericHelper } from './worker.ts'
