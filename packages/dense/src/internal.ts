/** For the other Cholla packages. Nothing here is a stable interface. */
export * from './execution.ts'
export * from './factor-base.ts'
export * from './first-failure.ts'
export * from './tiles/run.ts'
export * from './tiles/tasks.ts'
export * from './tiles/tiling.ts'
