/** A matrix in double precision, scaled by powers of two so that its entries fit single precision, and rounded. */
import type { DenseMatrix, Matrix } from '@cholla/core'
import { allocate, isComplex, view, widthOf } from '@cholla/core/internal'
import type { SolveMethod } from '../method.ts'
import { diagonalOf } from './diagonal.ts'

/** The diagonals of R and C, in R A C. */
export interface Scales {
  readonly row: Float64Array
  readonly col: Float64Array
}

export function unitScales(n: number): Scales {
  const ones = new Float64Array(n).fill(1)
  return { row: ones, col: ones }
}

/** Each sweep halves the exponents that are left, and no two doubles are 2¹² binades apart. */
const MAX_SWEEPS = 12

/** Entries this far below the largest of their rows change no digit, and their products would be slow subnormals. */
const NEGLIGIBLE = 2 ** -63

/** A power of four, so that it changes no digit of a square root, with room above it for the sums of a solve. */
const DEFINITE_LEVEL = 2 ** 96

/**
 * The size to give the largest entries. Where the diagonal dominates, those of L die away until their products are slow
 * subnormals. Cholesky has no growth, so it can start near the top of the range, and few of them get that far.
 */
export function levelFor(method: SolveMethod): number {
  return method === 'cholesky' ? DEFINITE_LEVEL : 1
}

export function scalesFor(a: Matrix, method: SolveMethod): Scales {
  if (method !== 'cholesky') return equilibrate(a, method === 'ldl')
  // No entry of a definite matrix exceeds √(aᵢᵢ aⱼⱼ), so its diagonal is enough.
  const row = diagonalOf(a).map(inverseRoot)
  return { row, col: row }
}

/** The power of two near 1 / √size, which is 1 for sizes from about 1/4 to 4, and for those that cannot be scaled. */
function inverseRoot(size: number): number {
  return size > 0 && size < Infinity ? 2 ** -Math.trunc(Math.log2(size) / 2) : 1
}

/** Ruiz's iteration, until the largest entry of every row and column is near 1. */
function equilibrate(a: Matrix, isSymmetric: boolean): Scales {
  const row = new Float64Array(a.rows).fill(1)
  const col = isSymmetric ? row : row.slice()
  for (let sweep = 0, isDone = false; sweep < MAX_SWEEPS && !isDone; sweep++) {
    const rowSizes = new Float64Array(a.rows)
    const colSizes = isSymmetric ? rowSizes : new Float64Array(a.cols)
    findLargest(a, { row, col }, rowSizes, colSizes)
    isDone = rescale(row, rowSizes)
    if (!isSymmetric) isDone = rescale(col, colSizes) && isDone
  }
  return { row, col }
}

/** Gives whether nothing changed. */
function rescale(scales: Float64Array, sizes: Float64Array): boolean {
  let isSame = true
  for (let i = 0; i < scales.length; i++) {
    const step = inverseRoot(sizes[i])
    scales[i] *= step
    isSame &&= step === 1
  }
  return isSame
}

/** Where column j lies among the numbers of `a`, and the row of each of its entries if they are not consecutive. */
function columnOf(a: Matrix, j: number): { first: number; count: number; rows: Int32Array | undefined } {
  if (a.format === 'dense') return { first: a.offset + j * a.ld, count: a.rows, rows: undefined }
  return { first: a.colPtr[j], count: a.colPtr[j + 1] - a.colPtr[j], rows: a.rowIndex }
}

function findLargest(a: Matrix, { row, col }: Scales, rowSizes: Float64Array, colSizes: Float64Array): void {
  const numbers = a.format === 'dense' ? a.data : a.values
  const shift = widthOf(a.dtype) - 1
  for (let j = 0; j < a.cols; j++) {
    const { first, count, rows } = columnOf(a, j)
    const start = widthOf(a.dtype) * first
    let largest = 0
    for (let k = 0; k < count << shift; k++) {
      const i = rows ? rows[first + (k >> shift)] : k >> shift
      const size = Math.abs(numbers[start + k]) * row[i] * col[j]
      if (size > rowSizes[i]) rowSizes[i] = size
      if (size > largest) largest = size
    }
    colSizes[j] = Math.max(colSizes[j], largest)
  }
}

/** The largest real or imaginary part in each row of a symmetric or Hermitian matrix. */
export function largestInRows(a: Matrix): Float64Array {
  const sizes = new Float64Array(a.rows)
  findLargest(a, unitScales(a.rows), sizes, sizes)
  return sizes
}

/** The same in each column of R A. */
export function largestInColumns(a: Matrix, row: Float64Array): Float64Array {
  const ones = unitScales(a.rows).col
  const [sizes, unused] = [new Float64Array(a.rows), new Float64Array(a.rows)]
  findLargest(a, { row, col: ones }, unused, sizes)
  // The rest of a column is stored as a row.
  if (a.format === 'csc' && a.symmetry !== 'general') findLargest(a, { row: ones, col: row }, sizes, unused)
  return sizes
}

/** `level` R A C in single precision. A sparse one shares the pattern of `a`. */
export function roundedCopy(a: Matrix, { row, col }: Scales, level = 1): Matrix {
  const dtype = isComplex(a.dtype) ? 'complex64' : 'float32'
  const numbers = a.format === 'dense' ? a.data : a.values
  const rounded = allocate(dtype, a.format === 'dense' ? a.rows * a.cols : a.colPtr[a.cols])
  const shift = widthOf(dtype) - 1
  for (let j = 0, to = 0; j < a.cols; j++) {
    const { first, count, rows } = columnOf(a, j)
    const start = widthOf(dtype) * first
    for (let k = 0; k < count << shift; k++) {
      const value = numbers[start + k] * row[rows ? rows[first + (k >> shift)] : k >> shift] * col[j]
      rounded[to++] = Math.abs(value) < NEGLIGIBLE ? 0 : level * value
    }
  }
  return a.format === 'dense' ? view(dtype, a.rows, a.cols, rounded) : { ...a, dtype, values: rounded }
}

/**
 * Brings the largest number in each column of a compact B near `level`. Gives a function that turns the solution of that
 * with `level` A into A⁻¹B.
 */
export function normalizeColumns({ dtype, rows, cols, data }: DenseMatrix, level: number): (x: DenseMatrix) => void {
  const length = widthOf(dtype) * rows
  const roots = new Float64Array(cols)
  for (let j = 0; j < cols; j++) {
    let largest = 0
    for (let at = j * length; at < (j + 1) * length; at++) largest = Math.max(largest, Math.abs(data[at]))
    const root = inverseRoot(largest)
    for (let at = j * length; at < (j + 1) * length; at++) data[at] = data[at] * root * root * level
    roots[j] = root
  }
  return (x) => {
    for (const [j, root] of roots.entries()) {
      for (let at = j * length; at < (j + 1) * length; at++) x.data[at] = x.data[at] / root / root
    }
  }
}
