/** For the other Cholla packages. Nothing here is a stable interface. */
export { startHelpers, threadsFor } from './pool.ts'
export { callRemotely } from './remote/call.ts'
export { serve } from './remote/serve.ts'
export { addBallast, buffersIn, isShared, isSharedBuffer, sharedArray } from './shared-memory.ts'
export { throwIfStopped } from './stop.ts'
export { checkFactory, checkThreads, type ThreadOptions, type WorkerFactory } from './threads.ts'
export { type Trace, traceRuns } from './trace.ts'
