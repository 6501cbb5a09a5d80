export { type DenseLuOptions, denseLu, type LuFactor } from './factor.ts'
export type { GeneralFactorStats } from './general-factor.ts'
