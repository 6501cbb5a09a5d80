import type { DType, SparseMatrix } from '@cholla/core'
import { allocate, isComplex } from '@cholla/core/internal'
import { checkSparse } from './check.ts'
import { canonical, compress, tripletsOf } from './compress.ts'
import { allocateIndices, bucketStarts, csc } from './csc.ts'

/** Aᵀ, without conjugation, in new arrays and with the symmetry of `a`. */
export function transpose<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  checkSparse('A', a)
  if (a.symmetry === 'general') return canonical(transposeStored(a))
  const copy = compress(tripletsOf(a))
  return a.symmetry === 'hermitian' ? conjugateInPlace(copy) : copy
}

/** The stored entries of `a`, transposed, as a general matrix. Its rows come out sorted. */
export function transposeStored<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  const { dtype, rows, cols, colPtr, rowIndex, values } = a
  const complex = isComplex(dtype)
  const starts = bucketStarts(rowIndex, rows)
  const next = starts.slice()
  const newRows = allocateIndices(rowIndex.length)
  const newValues = allocate(dtype, rowIndex.length)
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const q = next[rowIndex[p]]++
      newRows[q] = j
      if (complex) {
        newValues[2 * q] = values[2 * p]
        newValues[2 * q + 1] = values[2 * p + 1]
      } else newValues[q] = values[p]
    }
  }
  return csc(dtype, { rows: cols, cols: rows, colPtr: starts, rowIndex: newRows }, newValues, 'general')
}

export function conjugateInPlace<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  const { values } = a
  if (isComplex(a.dtype)) for (let at = 1; at < values.length; at += 2) values[at] = 0 - values[at]
  return a
}
