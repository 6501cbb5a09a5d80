export { estimateOneNorm, type Operator } from './one-norm.ts'
export { type Refinement, type RefineOptions, refine } from './refine.ts'
export type { Block, LinearSystem } from './system.ts'
