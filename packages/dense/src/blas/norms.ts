/** Norms of vectors and matrices. Each overflows only if its true value does, and is NaN if an entry is. */
import type { DenseMatrix, DType, Triangle } from '@cholla/core'
import { checkChoice, checkDense, checkOptionKeys, isComplex, modulus, widthOf } from '@cholla/core/internal'
import type { VectorOptions } from './level1.ts'
import { checkMirror } from './mirror.ts'
import { checkSquareOperand } from './operands.ts'
import { type BlasOptions, type Mirror, type RealDType, settingsOf } from './options.ts'
import { checkedVector, dtypeOf, type VectorView } from './vector.ts'

/** Which norm to take. */
export interface NormOptions {
  /** The largest column sum (the default), the largest row sum, the root of the sum of squares, or the largest entry. */
  norm?: 'one' | 'infinity' | 'frobenius' | 'max'
}

/** Above this, the squares that underflowed are too small to matter to their sum. */
const SMALLEST_SAFE_SUM = 2 ** -900

/** This, or its inverse, brings the squares of any unsafe sum into range. As a power of two, it adds no error. */
const RESCALE = 2 ** 600

/** The stored entries that count, and what stands for the others. */
interface Structure {
  readonly triangle?: Triangle
  readonly mirror?: Mirror
  readonly unit?: boolean
}

/** ‖x‖₂, free of overflow and underflow in the squares. */
export function nrm2<D extends DType = RealDType>(x: VectorView<D>, options: VectorOptions<D> = {}): number {
  checkOptionKeys(options, ['dtype'])
  return frobeniusNorm(checkedVector('x', x, dtypeOf([x], options.dtype)).matrix, {})
}

/** A norm of a general matrix. */
export function lange(a: DenseMatrix, options: NormOptions = {}): number {
  checkDense('A', a)
  checkOptionKeys(options, ['norm'])
  return normOf(a, options, {})
}

/** A norm of the Hermitian matrix that one triangle of `a` holds. */
export function lanhe(a: DenseMatrix, options: NormOptions & Pick<BlasOptions, 'triangle'> = {}): number {
  return mirroredNorm('adjoint', a, options)
}

/** A norm of the symmetric matrix that one triangle of `a` holds. */
export function lansy(a: DenseMatrix, options: NormOptions & Pick<BlasOptions, 'triangle'> = {}): number {
  return mirroredNorm('transpose', a, options)
}

/** A norm of a triangular matrix, or of a trapezoidal one if `t` is not square. */
export function lantr(t: DenseMatrix, options: NormOptions & Pick<BlasOptions, 'triangle' | 'unit'> = {}): number {
  checkDense('T', t)
  const { triangle, unit } = settingsOf(t.dtype, options, ['norm', 'triangle', 'unit'])
  return normOf(t, options, { triangle, unit })
}

function mirroredNorm(mirror: Mirror, a: DenseMatrix, options: NormOptions & BlasOptions): number {
  checkSquareOperand('A', a)
  const { triangle } = settingsOf(a.dtype, options, ['norm', 'triangle'])
  checkMirror(a, mirror)
  return normOf(a, options, { triangle, mirror })
}

function normOf(a: DenseMatrix, { norm = 'one' }: NormOptions, structure: Structure): number {
  checkChoice('norm', norm, ['one', 'infinity', 'frobenius', 'max'])
  return norm === 'frobenius' ? frobeniusNorm(a, structure) : absoluteNorms(a, structure)[norm]
}

/** The rows of column j that count, without the diagonal if there is a triangle. */
function rowsOf({ rows }: DenseMatrix, j: number, { triangle }: Structure): [first: number, end: number] {
  return [triangle === 'lower' ? j + 1 : 0, triangle === 'upper' ? Math.min(j, rows) : rows]
}

/** The size of the entry that `rowsOf` leaves out. */
function diagonalSize(a: DenseMatrix, j: number, { triangle, unit }: Structure): number {
  if (triangle === undefined || j >= a.rows) return 0
  if (unit) return 1
  const at = a.offset + j + j * a.ld
  return isComplex(a.dtype) ? modulus(a.data[2 * at], a.data[2 * at + 1]) : Math.abs(a.data[at])
}

function absoluteNorms(a: DenseMatrix, structure: Structure): Record<'one' | 'infinity' | 'max', number> {
  const { data } = a
  const complex = isComplex(a.dtype)
  const rowSums = new Float64Array(a.rows)
  const columnSums = structure.mirror ? rowSums : new Float64Array(a.cols)
  let max = 0
  for (let j = 0; j < a.cols; j++) {
    const [first, end] = rowsOf(a, j, structure)
    let sum = diagonalSize(a, j, structure)
    max = Math.max(max, sum)
    if (!structure.mirror && j < a.rows) rowSums[j] += sum
    for (let i = first, at = a.offset + first + j * a.ld; i < end; i++, at++) {
      const size = complex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
      max = Math.max(max, size)
      sum += size
      rowSums[i] += size
    }
    columnSums[j] += sum
  }
  return { one: largestOf(columnSums), infinity: largestOf(rowSums), max }
}

function largestOf(sums: Float64Array): number {
  return sums.reduce((largest, sum) => Math.max(largest, sum), 0)
}

function frobeniusNorm(a: DenseMatrix, structure: Structure): number {
  const sum = sumOfSquares(a, structure, 1)
  if (sum >= SMALLEST_SAFE_SUM && Number.isFinite(sum)) return Math.sqrt(sum)
  const scale = sum < 1 ? RESCALE : 1 / RESCALE
  return Math.sqrt(sumOfSquares(a, structure, scale)) / scale
}

function sumOfSquares(a: DenseMatrix, structure: Structure, scale: number): number {
  const { data } = a
  const width = widthOf(a.dtype)
  let total = 0
  for (let j = 0; j < a.cols; j++) {
    const [first, end] = rowsOf(a, j, structure)
    const column = a.offset + j * a.ld
    let sum = 0
    for (let at = width * (column + first), stop = width * (column + end); at < stop; at++) {
      const scaled = scale * data[at]
      sum += scaled * scaled
    }
    total += (structure.mirror ? 2 : 1) * sum + (scale * diagonalSize(a, j, structure)) ** 2
  }
  return total
}
