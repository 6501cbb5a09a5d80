export { GraphBuilder, type TaskGraph } from './graph.ts'
export type { HelperJob, TaskRunner } from './program.ts'
export { type RunOptions, type RunResult, runGraph } from './run-graph.ts'
