export type { GeneralFactorStats } from '../general/factor.ts'
export { type DenseLuOptions, denseLu, type LuFactor } from './factor.ts'
