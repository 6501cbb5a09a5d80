/** Matrices from their diagonals. */
import type { DType, Scalar, SparseMatrix } from '@cholla/core'
import {
  allocate,
  checkChoice,
  checkCount,
  checkNumbers,
  checkOptionKeys,
  DTYPES,
  imaginaryPart,
  invalidArgument,
  isComplex,
  isList,
  isValuesOf,
  realPart,
  widthOf,
} from '@cholla/core/internal'
import { checkFiniteEntries } from '../csc/check.ts'
import { compress } from '../csc/compress.ts'
import { allocateIndices, checkEntryCount } from '../csc/csc.ts'
import { checkedShape, checkOffset, checkScalar, type SparseShape } from './arguments.ts'
import { blank } from './results.ts'

/** The identity of order `n`, in symmetric storage, or Hermitian if it is complex. */
export function identity<D extends DType = 'float64'>(
  n: number,
  options: { dtype?: D } = {},
): SparseMatrix<NoInfer<D>> {
  checkCount('n', n)
  checkOptionKeys(options, ['dtype'], 'identity')
  const { dtype = 'float64' as D } = options
  checkChoice('dtype', dtype, DTYPES)
  const a = blank({ rows: n, cols: n, dtype, symmetry: isComplex(dtype) ? 'hermitian' : 'symmetric' }, n)
  for (let j = 0, width = widthOf(dtype); j < n; a.colPtr[++j] = j) {
    a.rowIndex[j] = j
    a.values[width * j] = 1
  }
  return a
}

/** The argument of `fromDiagonals`. */
export interface DiagonalsInit<D extends DType = DType> extends SparseShape<D> {
  /** Where each diagonal lies: 0 is the main one, and those below it are negative. */
  offsets: ArrayLike<number>
  /** For each offset, all the entries of that diagonal from the top, interleaved if complex, or one scalar for them all. */
  diagonals: readonly (ArrayLike<number> | Scalar)[]
}

/** A matrix from its diagonals. Repeated offsets add up. Unless it is general, each stands for its mirror image too. */
export function fromDiagonals(
  init: DiagonalsInit & { diagonals: readonly [Float32Array, ...Float32Array[]]; dtype?: undefined },
): SparseMatrix<'float32'>
export function fromDiagonals<D extends DType = 'float64'>(init: DiagonalsInit<D>): SparseMatrix<NoInfer<D>>
export function fromDiagonals(init: DiagonalsInit): SparseMatrix {
  const shape = checkedShape('fromDiagonals', init, ['offsets', 'diagonals'])
  const { offsets, diagonals } = init
  checkNumbers('offsets', offsets)
  if (!Array.isArray(diagonals) || diagonals.length !== offsets.length) {
    throw invalidArgument(
      'diagonals',
      `an array with one diagonal for each of the ${offsets.length} offsets`,
      diagonals,
    )
  }
  const allSingle = diagonals.length > 0 && diagonals.every((given) => isValuesOf('float32', given))
  const { dtype = allSingle ? 'float32' : 'float64' } = init
  const width = widthOf(dtype)
  const lengths = Array.from(offsets, (offset, d) => {
    checkOffset(`offsets[${d}]`, offset)
    return diagonalLength(shape, offset)
  })
  const count = lengths.reduce((sum, length) => sum + length, 0)
  checkEntryCount(count)
  const [row, col, values] = [allocateIndices(count), allocateIndices(count), allocate('float64', width * count)]
  for (let d = 0, p = 0; d < offsets.length; p += lengths[d++]) {
    fillDiagonal(`diagonals[${d}]`, diagonals[d], dtype, values.subarray(width * p, width * (p + lengths[d])))
    for (let k = 0, top = Math.max(0, -offsets[d]); k < lengths[d]; k++) {
      row[p + k] = top + k
      col[p + k] = top + k + offsets[d]
    }
  }
  const a = compress({ ...shape, dtype, row, col, values })
  checkFiniteEntries('The matrix', a)
  return a
}

export function diagonalLength({ rows, cols }: SparseShape, offset: number): number {
  return Math.max(0, Math.min(rows + Math.min(offset, 0), cols - Math.max(offset, 0)))
}

function fillDiagonal(name: string, given: unknown, dtype: DType, values: Float64Array): void {
  if (isList(given)) {
    checkNumbers(name, given)
    const layout = isComplex(dtype) ? ' (re, im pairs)' : ''
    if (given.length !== values.length)
      throw invalidArgument(name, `a scalar, or of length ${values.length}${layout}`, given)
    values.set(given)
  } else {
    checkScalar(name, given, dtype)
    values.fill(realPart(given))
    if (isComplex(dtype)) for (let at = 1; at < values.length; at += 2) values[at] = imaginaryPart(given)
  }
}
