export type { GeneralFactorStats } from '../factor/general.ts'
export { type DenseLuOptions, denseLu, type LuFactor } from './factor.ts'
