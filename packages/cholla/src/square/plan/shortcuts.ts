/** The methods for a diagonal, triangular or banded matrix, which go ahead of the general ones. */

import type { DenseMatrix, Matrix, SparseMatrix } from '@cholla/core'
import { optionsFor, widthOf } from '@cholla/core/internal'
import type { Inertia } from '@cholla/dense'
import { FACTOR_KEYS } from '@cholla/dense/internal'
import { limitInCore } from '@cholla/numeric/internal'
import { hermitianLower } from '@cholla/sparse/internal'
import { storedCholesky } from '@cholla/storage'
import { type SparseLuOptions, sparseLu } from '@cholla/unsymmetric'
import { bandwidthsOf } from '@cholla/unsymmetric/internal'
import { pivotingOption, type SquareOptions } from '../../options.ts'
import { diagonalOf, hasPositiveDiagonal } from '../diagonal.ts'
import type { Candidate } from './plan.ts'
import {
  type Bandwidths,
  bandOfDense,
  bandOfLower,
  denseBandwidths,
  isBanded,
  isNarrow,
  isNonzero,
  triangularOrder,
} from './shape.ts'
import { isHermitianUpToRounding } from './symmetry.ts'
import { TriangularFactor } from './triangular.ts'

/** Up to this many diagonals below the main one, plain loops beat fronts. */
const LOOP_BANDWIDTH = 16

/** A caller who steers the method, or asks for mixed precision, gets the general one. */
export function takesShortcuts(options: SquareOptions): boolean {
  const { ordering = 'auto', analysis, triangle, symmetry, precision, outOfCore } = options
  return (
    ordering === 'auto' &&
    precision !== 'mixed' &&
    (analysis ?? triangle ?? symmetry ?? outOfCore ?? pivotingOption(options)) === undefined
  )
}

export function denseShortcuts(a: DenseMatrix, options: SquareOptions): Candidate[] {
  const bandwidths = denseBandwidths(a)
  const [below, above] = bandwidths
  const isTriangle = below === 0 || above === 0
  if (isTriangle && diagonalOf(a).some((_, j) => !isNonzero(a, j, j))) return []
  if (!isTriangle && isNarrow(a.rows, bandwidths)) {
    const banded = bandOfDense(a, bandwidths)
    if (!isHermitianUpToRounding(a)) return [byBandLu(banded, bandwidths, options)]
    return hasPositiveDiagonal(a)
      ? [byBandCholesky(() => hermitianLower('A', banded), Math.max(below, above), options)]
      : []
  }
  const form = isTriangle ? (above === 0 ? 'lower' : 'upper') : triangularOrder(a)
  if (!form || (!isTriangle && isHermitianUpToRounding(a))) return []
  const describe = (): ReturnType<typeof describeTriangle> =>
    isTriangle ? describeTriangle(a, bandwidths) : { method: 'permuted-triangular' }
  return [{ method: 'lu', factorize: () => new TriangularFactor(a, form, options), describe }]
}

/** For the canonical lower triangle of a symmetric or Hermitian matrix. */
export function symmetricShortcuts(lower: SparseMatrix, isHermitian: boolean, options: SquareOptions): Candidate[] {
  const bandwidths = bandwidthsOf(lower)
  if (bandwidths[0] === 0) {
    // LDLᵀ solves a consistent system that has zeros on its diagonal.
    if (diagonalOf(lower).includes(0)) return []
    return [
      {
        method: 'lu',
        factorize: () => sparseLu(lower, luOptions(options)),
        describe: () => describeTriangle(lower, bandwidths),
      },
    ]
  }
  const isDefinite = isHermitian && isBanded(lower, bandwidths) && hasPositiveDiagonal(lower)
  return isDefinite ? [byBandCholesky(() => lower, bandwidths[0], options)] : []
}

/** For a canonical matrix that is not symmetric. LU itself finds a permuted triangle. */
export function generalShortcuts(a: SparseMatrix, options: SquareOptions): Candidate[] {
  const bandwidths = bandwidthsOf(a)
  if (!bandwidths.includes(0)) return isBanded(a, bandwidths) ? [byBandLu(a, bandwidths, options)] : []
  return [
    { method: 'lu', factorize: () => sparseLu(a, luOptions(options)), describe: () => describeTriangle(a, bandwidths) },
  ]
}

export function luOptions(options: SquareOptions): SparseLuOptions {
  const { threads, kernels, onProgress } = options
  return { threads, kernels, onProgress, maxFactorBytes: limitInCore(options) }
}

function byBandLu(a: SparseMatrix, [below]: Bandwidths, options: SquareOptions): Candidate {
  const way: SparseLuOptions = below <= LOOP_BANDWIDTH ? { method: 'band' } : { ordering: 'natural' }
  return {
    method: 'lu',
    factorize: () => sparseLu(a, { ...luOptions(options), ...way }),
    describe: () => ({ method: 'band-lu' }),
  }
}

function byBandCholesky(lower: () => SparseMatrix, bandwidth: number, options: SquareOptions): Candidate {
  const factorize: Candidate['factorize'] = () => {
    const stored = bandOfLower(lower(), bandwidth)
    return storedCholesky(stored, optionsFor(FACTOR_KEYS, options))
  }
  return { method: 'cholesky', factorize, describe: () => ({ method: 'band-cholesky' }) }
}

function describeTriangle(a: Matrix, [below, above]: Bandwidths): ReturnType<Required<Candidate>['describe']> {
  return below + above > 0 ? { method: 'triangular' } : { method: 'diagonal', ...inertiaOfDiagonal(a) }
}

/** Nothing if the diagonal is not real. */
function inertiaOfDiagonal(a: Matrix): { inertia?: Inertia } {
  const diagonal = diagonalOf(a)
  const imaginaryAt = (j: number): number =>
    a.format === 'csc' ? a.values[2 * j + 1] : a.data[2 * (a.offset + j + j * a.ld) + 1]
  if (widthOf(a.dtype) === 2 && diagonal.some((_, j) => imaginaryAt(j) !== 0)) return {}
  const positive = diagonal.reduce((count, entry) => count + Number(entry > 0), 0)
  return { inertia: { positive, negative: a.rows - positive, zero: 0 } }
}
