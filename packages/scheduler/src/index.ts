export { GraphBuilder, type TaskGraph } from './graph/graph.ts'
export type { HelperJob, TaskRunner } from './run/program.ts'
export { type RunOptions, type RunResult, runGraph } from './run/run-graph.ts'
