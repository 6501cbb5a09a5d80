/** The checks of A that LU and QR share. */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { checkFactorDType } from '@cholla/core/internal'
import { canonical, checkFiniteEntries, checkSparse, toGeneral } from '@cholla/sparse/internal'

/** A finite `a` in canonical form, with both of its triangles. It may share the arrays of `a`. */
export function checkedGeneral(a: SparseMatrix): SparseMatrix {
  checkSparse('A', a)
  const sorted = canonical(a)
  checkFiniteEntries('A', sorted)
  return toGeneral(sorted)
}

/** Checks that `a` has the dtype and the shape of the matrix that was factored. */
export function checkLike(a: SparseMatrix, { dtype, rows, cols }: Pick<SparseMatrix, 'dtype' | 'rows' | 'cols'>): void {
  checkFactorDType('A', a, dtype)
  if (a.rows !== rows || a.cols !== cols) {
    throw new ChollaError('PATTERN_MISMATCH', `The factor is ${rows} × ${cols}, but A is ${a.rows} × ${a.cols}`)
  }
}
