import type { DType } from '@cholla/core'
import { BandFactor, type DistributedBandFactor } from './band/factor.ts'
import { BandRows, type DistributedBand } from './band/matrix.ts'
import { DenseFactor, type DistributedDenseFactor } from './dense/factor.ts'
import { type DistributedDense, Tiles } from './dense/matrix.ts'
import { notDistributed } from './entries.ts'
import type { DistributedOptions } from './factor.ts'
import { failTogether } from './world.ts'

/** Factors a positive definite matrix on the ranks that hold it, and leaves it as it is. Every rank must call it. */
export function distributedCholesky<D extends DType>(
  a: DistributedDense<D>,
  options?: DistributedOptions,
): DistributedDenseFactor<D>
export function distributedCholesky<D extends DType>(
  a: DistributedBand<D>,
  options?: DistributedOptions,
): DistributedBandFactor<D>
export function distributedCholesky(a: DistributedDense | DistributedBand, options: DistributedOptions = {}): object {
  if (a instanceof Tiles) return new DenseFactor(a, options)
  return a instanceof BandRows ? new BandFactor(a, options) : failTogether(notDistributed('distributedCholesky'))
}
