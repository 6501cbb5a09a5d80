import type { Operand, SparseMatrix } from '@cholla/core'
import {
  checkChoice,
  checkedPermutation,
  checkFlag,
  checkOptionKeys,
  type FactorLimit,
  factorLimitOf,
  isList,
} from '@cholla/core/internal'
import type { DenseQrOptions } from '@cholla/dense'
import { checkListener, rankToleranceOf } from '@cholla/dense/internal'
import { QR_ORDERINGS, type QrOrderingName } from './analysis/ordering.ts'

/** The options of QR for a sparse matrix. */
export interface SparseQrOptions<B extends Operand = Operand> extends DenseQrOptions {
  /**
   * The order of the columns, or a permutation of them. `'amd'`, `'nested-dissection'` and `'rcm'` order AᴴA without the
   * dense rows of A. By default `'auto'`: `'colamd'`, or dissection where that is better and the work repays trying it.
   */
  ordering?: 'auto' | QrOrderingName | ArrayLike<number>
  /** By default true. Without Q the factor takes far less memory, and `solve` uses the corrected semi-normal equations. */
  keepQ?: boolean
  /** Right-hand sides that are multiplied by Qᴴ during the factorization, for `transformedRhs` and `solveRhs`. */
  rhs?: B
}

const QR_OPTION_KEYS: readonly string[] = [
  ...['ordering', 'rankTolerance', 'keepQ', 'rhs'],
  ...['threads', 'createWorker', 'kernels', 'maxFactorBytes', 'onProgress'],
]

/** The checked options, which a factor keeps for `refactor`. */
export interface Settings extends FactorLimit {
  readonly ordering: 'auto' | QrOrderingName | Int32Array
  readonly rankTolerance: number
  readonly keepQ: boolean
}

export function settingsOf(a: SparseMatrix, options: SparseQrOptions): Settings {
  checkOptionKeys(options, QR_OPTION_KEYS, 'Sparse QR')
  const { ordering = 'auto', keepQ = true } = options
  checkListener(options.onProgress)
  checkFlag('keepQ', keepQ)
  if (!isList(ordering)) checkChoice('ordering', ordering, ['auto', ...QR_ORDERINGS])
  return {
    ordering: isList(ordering) ? checkedPermutation('ordering', ordering, a.cols) : ordering,
    rankTolerance: rankToleranceOf(a, options),
    keepQ,
    maxFactorBytes: factorLimitOf(options),
  }
}
