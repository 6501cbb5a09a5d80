/** For the other Cholla packages. Nothing here is a stable interface. */
export { isShared, sharedArray } from './shared-memory.ts'
export { checkThreads } from './threads.ts'
