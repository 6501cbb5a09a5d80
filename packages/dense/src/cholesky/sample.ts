/** Gaussian samples from a Cholesky factor. */
import type { DenseMatrix, DType } from '@cholla/core'
import { checkChoice, checkCount, checkOptionKeys, invalidArgument, isComplex, zeros } from '@cholla/core/internal'

/** The options of a factor's `sample`. */
export interface SampleOptions {
  /** What A is to the distribution: its covariance, or its precision, so that the covariance is A⁻¹. */
  as: 'covariance' | 'precision'
  /** How many samples, each a column. By default 1. */
  count?: number
  /** A whole number, with which the samples repeat. Without it every call draws anew. */
  seed?: number
}

/** Independent standard normal entries for the samples that `options` asks for. Complex ones are circular. */
export function whiteNoise<D extends DType>(dtype: D, rows: number, options: SampleOptions): DenseMatrix<D> {
  checkOptionKeys(options, ['as', 'count', 'seed'], 'sample')
  const { count = 1, seed = Math.floor(Math.random() * 2 ** 53) } = options
  checkChoice('as', options.as, ['covariance', 'precision'])
  checkCount('count', count)
  if (!Number.isSafeInteger(seed)) throw invalidArgument('seed', 'a whole number', seed)
  const noise = zeros(dtype, rows, count)
  const uniform = uniformFrom(seed)
  const variance = isComplex(dtype) ? 0.5 : 1
  // Marsaglia's polar method. A number beyond the end of the array is dropped.
  for (let at = 0; at < noise.data.length; ) {
    const u = uniform()
    const v = uniform()
    const square = u * u + v * v
    if (square >= 1) continue
    const scale = Math.sqrt((-2 * variance * Math.log(square)) / square)
    noise.data[at++] = u * scale
    noise.data[at++] = v * scale
  }
  return noise
}

/** Numbers between −1 and 1, and never 0, from Doty-Humphrey's generator sfc32. */
function uniformFrom(seed: number): () => number {
  const state = Int32Array.of(0, seed, Math.floor(seed / 2 ** 32), 1)
  const next = (): number => {
    const word = (state[0] + state[1] + state[3]++) | 0
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + word
    return (word + 0.5) / 2 ** 31
  }
  // Near seeds have drifted apart after this many steps.
  for (let k = 0; k < 16; k++) next()
  return next
}
