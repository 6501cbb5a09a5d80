/** The arguments of the algebra: checked, canonical, and brought to a common dtype and symmetry. */
import type { DType, Scalar, SparseMatrix, Symmetry } from '@cholla/core'
import { ChollaError } from '@cholla/core'
import {
  allocate,
  checkChoice,
  checkCount,
  checkOptionKeys,
  checkSquare,
  DTYPES,
  imaginaryPart,
  invalidArgument,
  isComplex,
  isComplexScalar,
  isList,
  isSingle,
  realPart,
} from '@cholla/core/internal'
import { checkFiniteEntries, inspectSparse } from '../check.ts'
import { compress, tripletsOf } from '../compress.ts'
import { csc, SYMMETRIES } from '../csc.ts'
import type { ComplexOf } from '../operands.ts'
import { toGeneral } from '../triangles.ts'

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

/** The size and kind of a matrix to be made. */
export interface SparseShape<D extends DType = DType> {
  rows: number
  cols: number
  /** By default `'float64'`. */
  dtype?: D
  /** By default `'general'`. */
  symmetry?: Symmetry
}

export function checkedShape<D extends DType>(
  call: string,
  init: SparseShape<D>,
  otherKeys: string[] = [],
): Required<SparseShape<D>> {
  checkOptionKeys(init, ['rows', 'cols', 'dtype', 'symmetry', ...otherKeys], call)
  const { rows, cols, dtype = 'float64' as D, symmetry = 'general' } = init
  checkCount('rows', rows)
  checkCount('cols', cols)
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('symmetry', symmetry, SYMMETRIES)
  if (symmetry !== 'general') checkSquare(`A ${symmetry} matrix`, init)
  return { rows, cols, dtype, symmetry }
}

/** `a`, checked and canonical: `a` itself if it is so already. */
export function sorted<D extends DType>(name: string, a: SparseMatrix<D>): SparseMatrix<D> {
  return inspectSparse(name, a) ? a : compress(tripletsOf(a))
}

/** As `sorted`, and finite too. */
export function operand<D extends DType>(name: string, a: SparseMatrix<D>): SparseMatrix<D> {
  const result = sorted(name, a)
  checkFiniteEntries(name, result)
  return result
}

/** Refuses all but a finite scalar that `dtype` can stand for. */
export function checkScalar(name: string, value: unknown, dtype: DType = 'complex128'): asserts value is Scalar {
  if (typeof value !== 'number' && !(isComplex(dtype) && isComplexScalar(value))) {
    throw invalidArgument(
      name,
      isComplex(dtype) ? 'a number or { re, im }' : `a number, since dtype is ${dtype}`,
      value,
    )
  }
  const bad = Number.isFinite(realPart(value)) ? imaginaryPart(value) : realPart(value)
  if (!Number.isFinite(bad)) throw new ChollaError('NON_FINITE', `${name} must be finite, got ${bad}`)
}

export function checkIndices(
  name: string,
  list: unknown,
  lowest: number,
  limit: number,
): asserts list is ArrayLike<number> {
  if (!isList(list)) throw invalidArgument(name, 'an array or typed array of indices', list)
  for (let k = 0; k < list.length; k++) {
    const index = list[k]
    if (typeof index !== 'number' || !Number.isInteger(index) || index < lowest || index >= limit) {
      throw invalidArgument(`${name}[${k}]`, `a whole number from ${lowest} to ${limit - 1}`, index)
    }
  }
}

export function checkOffset(name: string, offset: unknown): void {
  if (!Number.isInteger(offset))
    throw invalidArgument(name, 'a whole number, which is negative below the diagonal', offset)
}

export function sizeMismatch(need: string, a: SparseShape, b: SparseShape): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `${need}, but A is ${a.rows} × ${a.cols} and B is ${b.rows} × ${b.cols}`)
}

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
