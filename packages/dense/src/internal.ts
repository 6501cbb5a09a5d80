/** For the other Cholla packages. Nothing here is a stable interface. */

export { choleskyFlops, factorLower } from './cholesky/factor-lower.ts'
export * from './execution.ts'
export * from './factor-base.ts'
export * from './first-failure.ts'
export * from './level3/level3.ts'
export * from './level3/operand.ts'
export * from './tiles/run.ts'
export * from './tiles/tasks.ts'
export * from './tiles/tiling.ts'
