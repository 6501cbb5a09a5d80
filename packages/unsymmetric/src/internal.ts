/** For the other Cholla packages. Nothing here is a stable interface. */
export { findSingletons } from './lu/singletons.ts'
export { default as unsymmetricHelper } from './worker.ts'
