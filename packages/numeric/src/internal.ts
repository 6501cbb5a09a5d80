/** For the other Cholla packages. Nothing here is a stable interface. */
export { type TaskKind, taskKinds } from './cholesky/task-kinds.ts'
export { analysisFor } from './structure.ts'
