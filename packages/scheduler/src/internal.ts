/** For the other Cholla packages. Nothing here is a stable interface. */
export { startHelpers } from './pool.ts'
export { isShared, sharedArray } from './shared-memory.ts'
export { checkThreads } from './threads.ts'
export { type Trace, traceRuns } from './trace.ts'
