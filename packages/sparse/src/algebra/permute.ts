import type { DType, SparseMatrix } from '@cholla/core'
import { checkedPermutation, checkSquare } from '@cholla/core/internal'
import { checkSparse } from '../csc/check.ts'
import { canonical, compress, tripletsOf } from '../csc/compress.ts'
import { allocateIndices, inversePermutation } from '../csc/csc.ts'
import { toGeneral } from '../csc/triangles.ts'

/**
 * A(p, q): entry (i, j) of the result is entry (p[i], q[j]) of `a`. Without `q` it is A(p, p), which keeps the symmetry
 * of `a`. With `q` the result is general. For A(:, q), pass `null` as `p`.
 */
export function permute<D extends DType>(
  a: SparseMatrix<D>,
  p: ArrayLike<number> | null,
  q?: ArrayLike<number>,
): SparseMatrix<D> {
  checkSparse('A', a)
  if (q === undefined) checkSquare('A, to take one permutation for its rows and columns,', a)
  const keepsRows = p === null && q !== undefined
  const newRow = keepsRows
    ? allocateIndices(a.rows).map((_, i) => i)
    : inversePermutation(checkedPermutation('p', p, a.rows))
  const newCol = q === undefined ? newRow : inversePermutation(checkedPermutation('q', q, a.cols))
  const triplets = tripletsOf(q === undefined ? a : toGeneral(canonical(a)))
  return compress({ ...triplets, row: renumbered(triplets.row, newRow), col: renumbered(triplets.col, newCol) })
}

function renumbered(indices: Int32Array, newIndex: Int32Array): Int32Array {
  const result = allocateIndices(indices.length)
  for (let k = 0; k < indices.length; k++) result[k] = newIndex[indices[k]]
  return result
}
