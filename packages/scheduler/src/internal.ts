/** For the other Cholla packages. Nothing here is a stable interface. */

export { addBallast } from './memory/ballast.ts'
export { buffersIn, isShared, isSharedBuffer, sharedArray } from './memory/shared-memory.ts'
export { startHelpers, threadsFor } from './pool/pool.ts'
export { checkFactory, checkThreads, type ThreadOptions, type WorkerFactory } from './pool/threads.ts'
export { callRemotely } from './remote/call.ts'
export { serve } from './remote/serve.ts'
export { throwIfStopped } from './run/stop.ts'
export { type Trace, traceRuns } from './run/trace.ts'
