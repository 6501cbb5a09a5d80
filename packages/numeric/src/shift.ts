/** A + σI */
import { ChollaError, type DType, type SparseMatrix } from '@cholla/core'
import { checkOptionKeys, invalidArgument, widthOf } from '@cholla/core/internal'
import { add, identity } from '@cholla/sparse'
import { csc } from '@cholla/sparse/internal'
import { missingDiagonal } from '@cholla/symbolic/internal'

export interface ShiftOptions {
  /** Factors A + `shift` I. A factor keeps its shift until a `refactor` gives another. */
  shift?: number
}

export function checkedShift({ shift }: ShiftOptions): number | undefined {
  if (shift === undefined || Number.isFinite(shift)) return shift
  throw invalidArgument('shift', 'a finite real number', shift)
}

/** The shift for a refactorization, whose options are not checked yet. */
export function nextShift(options: ShiftOptions, kept: number | undefined): number | undefined {
  checkOptionKeys(options, ['shift'], 'refactor')
  return checkedShift(options) ?? kept
}

/** For a canonical lower triangle. With any shift, even 0, the result stores its whole diagonal. */
export function shifted<D extends DType>(lower: SparseMatrix<D>, shift: number | undefined): SparseMatrix<D> {
  if (shift === undefined) return lower
  const { dtype, cols, colPtr, symmetry } = lower
  if (missingDiagonal(lower).length > 0) {
    return add(lower, { ...identity(cols, { dtype }), symmetry }, { beta: shift }) as SparseMatrix as SparseMatrix<D>
  }
  const values = lower.values.slice() as SparseMatrix<D>['values']
  for (let j = 0; j < cols; j++) {
    const at = widthOf(dtype) * colPtr[j]
    values[at] += shift
    if (!Number.isFinite(values[at]))
      throw new ChollaError('NON_FINITE', `A + shift I overflows ${dtype}. Scale the problem`)
  }
  return csc(dtype, lower, values, symmetry)
}
