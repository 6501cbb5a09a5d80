export type { BandMatrix, HybridMatrix, PackedMatrix, RfpMatrix, StoredMatrix } from '@cholla/core'
export {
  type BandInit,
  band,
  type HybridInit,
  hybrid,
  packed,
  type RfpInit,
  rfp,
  type StoredInit,
} from './constructors.ts'
export { type ConvertOptions, convert } from './convert.ts'
export { type StoredCholeskyOptions, storedCholesky } from './factor.ts'
export { type FactorStoredOptions, factorStored, invertStored, solveStored } from './in-place.ts'
export { multiplyStored } from './product.ts'
export { hybridToPacked, packedToHybrid } from './rearrange.ts'
