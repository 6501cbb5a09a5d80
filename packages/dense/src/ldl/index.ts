export { type DenseLdlOptions, denseLdl } from './factor.ts'
export type { Inertia, LdlFactor, SignedDeterminant } from './interface.ts'
