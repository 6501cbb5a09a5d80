/** For the other Cholla packages. Nothing here is a stable interface. */

export { restoreSparseCholesky, type SparseCholeskySnapshot } from './cholesky/factor.ts'
export { SPARSE_CHOLESKY_CODEC } from './cholesky/saved.ts'
export { type TaskKind, taskKinds } from './cholesky/task-kinds.ts'
export { limitInCore, type MemoryOptions, memoryOptionsOf } from './disk/budget.ts'
export { restoreSparseLdl, type SparseLdlSnapshot } from './ldl/factor.ts'
export { SPARSE_LDL_CODEC } from './ldl/saved.ts'
export { PIVOTING_KEYS, SPARSE_CHOLESKY_KEYS, SPARSE_LDL_KEYS } from './options.ts'
export { scaleRows } from './solve/rows.ts'
export { analysisFor } from './structure.ts'
export { RUN, type Schedule, scheduleUnits, TaskList, taskAt } from './tasks/schedule.ts'
export { default as numericHelper } from './tasks/worker.ts'
