export { type DenseLdlOptions, denseLdl } from './factor.ts'
export type { Inertia, LdlFactor } from './interface.ts'
