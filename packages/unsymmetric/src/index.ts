export type { LuCoordinates } from './lu/coordinates.ts'
export { luFromCoordinates, type SparseLuFactor, sparseLu } from './lu/factor.ts'
export type { SparseLuOptions } from './lu/options.ts'
