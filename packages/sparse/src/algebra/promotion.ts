/** Brings the operands of the algebra to a common dtype and symmetry. */
import type { DType, Scalar, SparseMatrix, Symmetry } from '@cholla/core'
import { allocate, imaginaryPart, isComplex, isComplexScalar, isSingle } from '@cholla/core/internal'
import { csc, SYMMETRIES } from '../csc/csc.ts'
import { toGeneral } from '../csc/triangles.ts'
import type { ComplexOf } from './operands.ts'

/** The smallest dtype that holds both: double if either is, and complex if either is. */
export type PromotedDType<D extends DType, E extends DType> = D extends 'complex128'
  ? D
  : E extends 'float32'
    ? D
    : E extends 'float64'
      ? D extends 'complex64'
        ? 'complex128'
        : E
      : E extends 'complex64'
        ? ComplexOf<D>
        : E

/** A scalar never changes the precision, so it counts as single. */
export type DTypeOfScalar<S extends Scalar> = S extends number ? 'float32' : 'complex64'

export function commonDType(matrices: readonly { dtype: DType }[], scalars: readonly Scalar[] = []): DType {
  const single = matrices.every(({ dtype }) => isSingle(dtype))
  const complex = matrices.some(({ dtype }) => isComplex(dtype)) || scalars.some(isComplexScalar)
  if (complex) return single ? 'complex64' : 'complex128'
  return single ? 'float32' : 'float64'
}

/** The symmetry that all `matrices` are stored with, and that `scalars` keep. With real entries, one implies the other. */
export function commonSymmetry(matrices: readonly SparseMatrix[], scalars: readonly Scalar[] = []): Symmetry {
  if (matrices.length === 0 || matrices.some(({ symmetry }) => symmetry === 'general')) return 'general'
  const holds = (symmetry: Symmetry): boolean =>
    (symmetry === 'symmetric' || scalars.every((scalar) => imaginaryPart(scalar) === 0)) &&
    matrices.every((a) => a.symmetry === symmetry || hasRealEntries(a))
  return [matrices[0].symmetry, ...SYMMETRIES.slice(1)].find(holds) ?? 'general'
}

function hasRealEntries({ dtype, values }: SparseMatrix): boolean {
  if (isComplex(dtype)) for (let at = 1; at < values.length; at += 2) if (values[at] !== 0) return false
  return true
}

/** The entries of a canonical `a` that a result of this dtype and symmetry reads: complex if it is, and all if it is general. */
export function conformed(a: SparseMatrix, dtype: DType, symmetry: Symmetry = 'general'): SparseMatrix {
  const read = symmetry === 'general' ? toGeneral(a) : a
  if (isComplex(a.dtype) || !isComplex(dtype)) return read
  const values = allocate(dtype, read.values.length)
  for (let p = 0; p < read.values.length; p++) values[2 * p] = read.values[p]
  return csc(dtype, read, values, read.symmetry)
}
