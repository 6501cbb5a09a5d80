/** For the other Cholla packages. Nothing here is a stable interface. */
export { analyzeLower, structureOf } from './analyze.ts'
export { checkPattern, checkSamePattern } from './check-pattern.ts'
export { factorPattern } from './factor-pattern.ts'
export * from './fronts.ts'
export { needsPairs } from './pairs.ts'
export * from './plan/index.ts'
export * from './raster/index.ts'
export { indexBytes, type Structure } from './structure.ts'
