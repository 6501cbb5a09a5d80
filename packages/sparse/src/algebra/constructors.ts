/** Matrices from a description. */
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
import { checkFiniteEntries } from '../check.ts'
import { compress } from '../compress.ts'
import { allocateIndices, checkEntryCount } from '../csc.ts'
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

/** The argument of `randomSparse`. */
export interface RandomSparseInit<D extends DType = DType> extends SparseShape<D> {
  /** The chance, from 0 to 1, that a position holds an entry. */
  density: number
  /** A whole number, by default 0. The same seed gives the same matrix. */
  seed?: number
}

/** A matrix whose entries lie at random positions. Their real and imaginary parts are uniform between −1 and 1. */
export function randomSparse<D extends DType = 'float64'>(init: RandomSparseInit<D>): SparseMatrix<NoInfer<D>> {
  const shape = checkedShape('randomSparse', init, ['density', 'seed'])
  const { rows, cols, dtype, symmetry } = shape
  const { density, seed = 0 } = init
  if (typeof density !== 'number' || !(density >= 0 && density <= 1))
    throw invalidArgument('density', 'from 0 to 1', density)
  if (!Number.isSafeInteger(seed)) throw invalidArgument('seed', 'a whole number', seed)
  checkEntryCount(density * rows * (symmetry === 'general' ? cols : (cols + 1) / 2), 'Use a lower density')
  // The gaps between entries are geometric, so the time does not depend on the positions left empty.
  const walk = (visit: (i: number, j: number) => void): (() => number) => {
    const random = uniformNumbers(seed)
    const nextGap = (): number => Math.floor(Math.abs(Math.log(random()) / Math.log1p(-density)))
    for (let j = 0, gap = nextGap(); j < cols; j++) {
      let i = gap + (symmetry === 'general' ? 0 : j)
      for (; i < rows; i += 1 + nextGap()) visit(i, j)
      gap = i - rows
    }
    return random
  }
  let count = 0
  const random = walk(() => count++)
  const a = blank(shape, count)
  const width = widthOf(dtype)
  let p = 0
  walk((i, j) => {
    a.values[width * p] = 2 * random() - 1
    if (width === 2 && (i !== j || symmetry !== 'hermitian')) a.values[2 * p + 1] = 2 * random() - 1
    a.rowIndex[p++] = i
    a.colPtr[j + 1]++
  })
  for (let j = 0; j < cols; j++) a.colPtr[j + 1] += a.colPtr[j]
  return a
}

/** Numbers strictly between 0 and 1: a counter passed twice through an integer hash, with the seed mixed in. */
function uniformNumbers(seed: number): () => number {
  const key = hash(seed ^ hash(Math.floor(seed / 2 ** 32) + 1))
  let counter = 0
  return () => ((hash(key ^ hash(counter++)) >>> 0) + 0.5) / 2 ** 32
}

/** The finalizer of MurmurHash3. */
function hash(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}
