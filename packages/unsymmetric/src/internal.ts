/** For the other Cholla packages. Nothing here is a stable interface. */
export { bandwidthsOf } from './lu/band.ts'
export { SPARSE_LU_CODEC } from './lu/saved.ts'
export { default as unsymmetricHelper } from './worker.ts'
