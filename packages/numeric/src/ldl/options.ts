import { ChollaError, type DType, type SparseMatrix } from '@cholla/core'
import { checkNumbers, invalidArgument, isSingle, unitRoundoff } from '@cholla/core/internal'
import { lowerTriangle } from '@cholla/symbolic/internal'
import type { SparseFactorOptions } from '../structure.ts'
import type { ScalingChoice } from './scale.ts'

/** Sizes marked "relative" are multiples of the largest entry of the scaled matrix. */
export interface SparseLdlOptions extends SparseFactorOptions {
  /** Whether a complex matrix is Hermitian or symmetric. By default its `symmetry`, or else its values, tell. */
  symmetry?: 'hermitian' | 'symmetric'
  /** Pivots keep the entries of L below about 1 / `threshold`, or are delayed. From 0 to 0.5; by default 0.01. */
  threshold?: number
  /** A column with no entry above this, relative, is a zero pivot. By default 2.8e-14, or 1e-6 in single precision, and more for large fronts. */
  zeroTolerance?: number
  /** By default `'auto'`, a maximum-product matching in powers of two; with `signs`, `'none'`. */
  scaling?: ScalingChoice
  /**
   * Delays nothing: a pivot that fails is taken anyway, and raised to this relative size if it is smaller. `true`
   * means √ε. The factor is then that of A plus the reported `perturbations`, so solutions need refinement.
   */
  staticPivoting?: boolean | number
  /**
   * For a quasi-definite matrix: 1 or −1 for each row. Pivots are then taken in order and untested. One with the wrong
   * sign, or below `zeroTolerance` (or `staticPivoting`, if given), is replaced by that and reported.
   */
  signs?: ArrayLike<number>
  /** With `signs`: factors A + `regularization` × diag(signs). */
  regularization?: number
}

const DEFAULT_THRESHOLD = 0.01

/** In units of ε: the noise that elimination leaves where exact arithmetic gives zero. Single precision has less room. */
const ZERO_TOLERANCE = 256
const SINGLE_ZERO_TOLERANCE = 16

/** The checked options, which a factor keeps for `refactor`. */
export interface Settings {
  readonly threshold: number
  readonly zeroTolerance: number
  readonly isToleranceGiven: boolean
  readonly scaling: ScalingChoice
  /** Zero where pivots may be delayed. */
  readonly perturbation: number
  readonly signs: Int8Array | undefined
  readonly regularization: number
}

function checkRange(name: string, value: unknown, most: number): void {
  if (typeof value !== 'number' || !(value >= 0 && value <= most && value < Infinity)) {
    throw invalidArgument(name, most === Infinity ? 'a finite number, 0 or more' : `a number from 0 to ${most}`, value)
  }
}

export function settingsOf(dtype: DType, n: number, options: SparseLdlOptions): Settings {
  const roundoff = unitRoundoff(dtype)
  const noise = roundoff * (isSingle(dtype) ? SINGLE_ZERO_TOLERANCE : ZERO_TOLERANCE)
  const { threshold = DEFAULT_THRESHOLD, zeroTolerance = noise, staticPivoting = false, regularization = 0 } = options
  checkRange('threshold', threshold, 0.5)
  checkRange('zeroTolerance', zeroTolerance, 1)
  checkRange('regularization', regularization, Infinity)
  if (typeof staticPivoting !== 'boolean') checkRange('staticPivoting', staticPivoting, 1)
  const signs = options.signs === undefined ? undefined : checkedSigns(options.signs, n)
  if (!signs && regularization > 0)
    throw new ChollaError('INVALID_ARGUMENT', 'regularization needs signs, to know which way to shift')
  const asked = staticPivoting === true ? Math.sqrt(roundoff) : Number(staticPivoting)
  const perturbation = asked || (signs ? zeroTolerance || roundoff ** 2 : 0)
  return {
    threshold,
    zeroTolerance,
    isToleranceGiven: options.zeroTolerance !== undefined,
    scaling: options.scaling ?? (signs ? 'none' : 'auto'),
    perturbation,
    signs,
    regularization,
  }
}

/** The options that give these settings again, but for `signs`. */
export function optionsOf(settings: Settings): SparseLdlOptions {
  const { threshold, zeroTolerance, isToleranceGiven, scaling, perturbation, regularization } = settings
  return {
    threshold,
    zeroTolerance: isToleranceGiven ? zeroTolerance : undefined,
    scaling,
    staticPivoting: perturbation,
    regularization,
  }
}

function checkedSigns(signs: unknown, n: number): Int8Array {
  checkNumbers('signs', signs)
  if (signs.length !== n) throw invalidArgument('signs', `of length ${n}`, signs)
  for (let i = 0; i < n; i++) if (Math.abs(signs[i]) !== 1) throw invalidArgument(`signs[${i}]`, '1 or -1', signs[i])
  return new Int8Array(signs)
}

/** The checked lower triangle. A complex matrix that is stored as symmetric stays so, even if its entries are real. */
export function ldlLower<D extends DType>(
  a: SparseMatrix<D>,
  options: Pick<SparseLdlOptions, 'triangle' | 'symmetry'>,
): SparseMatrix<D> {
  const isStoredSymmetric = options.symmetry === undefined && a?.symmetry === 'symmetric'
  return lowerTriangle(a, isStoredSymmetric ? { ...options, symmetry: 'symmetric' } : options)
}
