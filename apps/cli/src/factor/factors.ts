/** What the commands ask of a factor, whether it is new or from a file. */
import { unitRoundoff } from '@cholla/core/internal'
import {
  type Analysis,
  type CholeskyFactor,
  ChollaError,
  type Inertia,
  type KernelChoice,
  type SolveWarning,
} from 'cholla'
import { loadFactor } from 'cholla/node'
import { limitInCore, type MemoryFlags, outOfCoreOf } from '../flags/memory.ts'

export interface Factor extends Pick<CholeskyFactor, 'dtype' | 'permutation' | 'stats' | 'solve' | 'rcond'> {
  readonly rank?: number
  readonly inertia?: Inertia
  close?(): void
}

export interface Condition {
  /** Only for a Hermitian matrix. */
  inertia?: Inertia
  /** Only for a singular matrix. */
  rank?: number
  rcond: number
  warnings: SolveWarning[]
}

export function isFactor(saved: Factor | Analysis): saved is Factor {
  return 'solve' in saved
}

export function methodOf(factor: Factor): 'cholesky' | 'ldl' | 'lu' {
  if ('columnPermutation' in factor) return 'lu'
  return 'inertia' in factor ? 'ldl' : 'cholesky'
}

export function conditionOf(factor: Factor): Condition {
  const order = factor.permutation.length
  const { rank = order } = factor
  const inertia = methodOf(factor) === 'cholesky' ? { positive: order, negative: 0, zero: 0 } : factor.inertia
  if (rank < order) {
    const message = `The matrix is singular, with rank ${rank} and order ${order}, so a system has many solutions or none`
    return { inertia, rank, rcond: 0, warnings: [{ code: 'SINGULAR', message }] }
  }
  const rcond = factor.rcond()
  if (rcond >= unitRoundoff(factor.dtype)) return { inertia, rcond, warnings: [] }
  const message =
    `The matrix is singular to working precision, or badly scaled (rcond is about ${rcond.toExponential(1)}), so a ` +
    'solution may have no correct digit'
  return { inertia, rcond, warnings: [{ code: 'ILL_CONDITIONED', message }] }
}

export async function loadSaved(
  path: string,
  flags: MemoryFlags & { threads?: number },
  kernels: KernelChoice | undefined,
): Promise<Factor | Analysis> {
  const { threads, maxFactorBytes } = flags
  const outOfCore = outOfCoreOf(flags)
  try {
    return await loadFactor(path, { threads, kernels, maxFactorBytes, outOfCore })
  } catch (error) {
    // Only its header tells that a file is of a kind that cannot go to disk. A refusal with a cause is the system's.
    const isRefusal = error instanceof ChollaError && error.code === 'INVALID_ARGUMENT' && !error.cause
    if (!outOfCore || !isRefusal) throw error
    return loadFactor(path, { threads, kernels, maxFactorBytes: limitInCore(flags) })
  }
}
