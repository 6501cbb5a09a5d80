import { ChollaError, type DType, type SparseMatrix, type Triangle } from '@cholla/core'
import { checkChoice, isComplex } from '@cholla/core/internal'
import { hermitianLower, symmetricLower } from '@cholla/sparse/internal'

/**
 * The checked, canonical lower triangle of a Hermitian or complex symmetric matrix, with the symmetry that it is taken
 * to have. Unless `symmetry` says which, a complex matrix is Hermitian if it can be.
 */
export function lowerTriangle<D extends DType>(
  a: SparseMatrix<D>,
  { triangle, symmetry }: { readonly triangle?: Triangle; readonly symmetry?: 'hermitian' | 'symmetric' },
): SparseMatrix<D> {
  if (symmetry !== undefined) checkChoice('symmetry', symmetry, ['hermitian', 'symmetric'])
  if (!isComplex(a?.dtype)) return hermitianLower('A', a, triangle)
  if (symmetry === 'symmetric') return symmetricLower('A', a, triangle)
  try {
    return hermitianLower('A', a, triangle)
  } catch (error) {
    const mayBeSymmetric = symmetry === undefined && a.symmetry !== 'hermitian'
    if (!mayBeSymmetric || !(error instanceof ChollaError) || error.code !== 'NOT_SYMMETRIC') throw error
    return symmetricLower('A', a, triangle)
  }
}
