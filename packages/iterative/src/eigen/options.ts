/** What `eigs` and `svds` share: their options, and how they report on a result. */
import { checkCount, checkOptionKeys, invalidArgument } from '@cholla/core/internal'

export interface SpectrumOptions {
  /** How many values, from 1 to the order. By default 6, or all if there are fewer. */
  count?: number
  /** The bound on each of the `residuals`. By default 1e-12. */
  tolerance?: number
  /** By default 1000. */
  maxRestarts?: number
  /**
   * The vectors in the Krylov basis, at least `count` + 2. By default max(2 `count` + 10, 30), and up to four times
   * that if convergence is slow.
   */
  basisSize?: number
}

export interface SpectrumReport {
  /** Whether every residual is within the tolerance, and the search for values that were passed over found none. */
  readonly converged: boolean
  /**
   * `'max-restarts'`: the search was cut short. `'inaccurate'`: it ended, but rounding keeps a residual above the
   * tolerance, or above its root beside the value itself. `'incomplete'`: the inertia shows that a nearer eigenvalue is
   * missing.
   */
  readonly reason: 'converged' | 'max-restarts' | 'inaccurate' | 'incomplete'
  /** The true residual of each value with its vectors, relative to the size of the matrices. */
  readonly residuals: Float64Array
  readonly restarts: number
}

export type Settings = Readonly<Required<Omit<SpectrumOptions, 'basisSize'>> & Pick<SpectrumOptions, 'basisSize'>>

export function checkKeys(call: string, options: SpectrumOptions, more: readonly string[]): void {
  checkOptionKeys(options, ['count', 'sigma', 'which', ...more, 'tolerance', 'maxRestarts', 'basisSize'], call)
}

export function settingsOf(order: number, options: SpectrumOptions): Settings {
  const { count = Math.min(6, order), tolerance = 1e-12, maxRestarts = 1000, basisSize } = options
  if (order === 0) throw invalidArgument('A', 'a matrix with at least one row and column', 'an empty one')
  if (!Number.isInteger(count) || count < 1 || count > order) {
    throw invalidArgument('count', `a whole number from 1 to ${order}`, count)
  }
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1)) {
    throw invalidArgument('tolerance', 'a number above 0 and below 1', tolerance)
  }
  checkCount('maxRestarts', maxRestarts)
  const least = Math.min(count + 2, order)
  if (basisSize !== undefined && !(Number.isInteger(basisSize) && basisSize >= least)) {
    throw invalidArgument('basisSize', `a whole number, ${least} or more`, basisSize)
  }
  return { count, tolerance, maxRestarts, basisSize }
}

/**
 * Products with A resolve nothing below ε ‖A‖, which a few huge entries can lift above the values that are sought. So a
 * residual must also be small beside the `size` of its value and of a typical entry.
 */
export function blurs({ tolerance }: Settings, residual: number, size: number): boolean {
  return residual > Math.sqrt(tolerance) * size
}

export function reportOf(
  { tolerance }: Settings,
  residuals: Float64Array,
  { isFinished, restarts, isBlurred }: { isFinished: boolean; restarts: number; isBlurred?: boolean },
): SpectrumReport {
  const isAccurate = !isBlurred && residuals.every((residual) => residual <= tolerance)
  const reason = !isFinished ? 'max-restarts' : isAccurate ? 'converged' : 'inaccurate'
  return { converged: reason === 'converged', reason, residuals, restarts }
}
