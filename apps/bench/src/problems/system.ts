/** Linear systems, and the check of a solution. The arithmetic here shares nothing with the solvers that it judges. */
import type { DenseMatrix, DType, Matrix, SparseMatrix, Values, Vector } from '@cholla/core'
import { allocate, isComplex, modulus, unitRoundoff, widthOf } from '@cholla/core/internal'

export interface System<M extends Matrix = Matrix> {
  readonly a: M
  readonly b: Values
  /** ‖A‖∞ */
  readonly norm: number
}

/** A stable factorization leaves a backward error of a few roundings, and a faulty one leaves far more than this. */
export const ROUNDINGS_ALLOWED = 256

/** The backward error that `solve` promises in double precision. */
export const SOLVED = 5e-15

/** Threshold pivoting gives up a few digits, which a step or two win back. A wrong factor needs far more. */
const MOST_REFINEMENTS = 3

export type Solver = (b: Values) => Values | Promise<Values>

type Visitor = (row: number, col: number, re: number, im: number) => void

export function systemFor<M extends Matrix>(a: M): System<M> {
  const b = allocate(a.dtype, a.rows).map((_, k) => Math.cos(k + 1))
  const sums = new Float64Array(a.rows)
  forEachEntry(a, (row, _col, re, im) => {
    sums[row] += modulus(re, im)
  })
  return { a, b, norm: largestModulus(sums, 1) }
}

/** With b = A x for x(i) = −cos(i), which has a solution even if A is singular. */
export function consistentSystemFor<M extends Matrix>(a: M): System<M> {
  const { b: cosines, norm } = systemFor(a)
  const b = allocate(a.dtype, a.rows)
  b.set(residualOf({ a, b, norm }, cosines))
  return { a, b, norm }
}

/** ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞), in double precision. NaN if x is not finite. */
export function backwardError(system: System, x: Vector): number {
  const { a, b, norm } = system
  const width = widthOf(a.dtype)
  const error = largestModulus(residualOf(system, x), width)
  return error === 0 ? 0 : error / (norm * largestModulus(x, width) + largestModulus(b, width))
}

/** Solves, and refines only as far as `checkSolution` needs. */
export async function refinedSolution(system: System, solve: Solver): Promise<Values> {
  const x = await solve(system.b)
  for (let step = 0; step < MOST_REFINEMENTS && !isAccurate(system, x); step++) {
    const correction = await solve(residualOf(system, x))
    for (let k = 0; k < x.length; k++) x[k] += correction[k]
  }
  return x
}

function residualOf({ a, b }: System, x: Vector): Float64Array {
  const width = widthOf(a.dtype)
  const residual = Float64Array.from(b)
  forEachEntry(a, (row, col, re, im) => {
    if (width === 1) residual[row] -= re * x[col]
    else {
      residual[2 * row] -= re * x[2 * col] - im * x[2 * col + 1]
      residual[2 * row + 1] -= re * x[2 * col + 1] + im * x[2 * col]
    }
  })
  return residual
}

function errorLimit(dtype: DType): number {
  return ROUNDINGS_ALLOWED * unitRoundoff(dtype)
}

export function isAccurate(system: System, x: Vector): boolean {
  return backwardError(system, x) <= errorLimit(system.a.dtype)
}

export function checkSolution(system: System, x: Vector): void {
  checkBackwardError(backwardError(system, x), system.a.dtype)
}

export function checkBackwardError(error: number, dtype: DType): void {
  const limit = errorLimit(dtype)
  if (!(error <= limit)) {
    throw new Error(`wrong solution: its backward error is ${error.toExponential(1)}, above ${limit.toExponential(1)}`)
  }
}

/** The system with 2A. A factor that is left over from A fails its check. */
export function doubled<M extends Matrix>({ a, b, norm }: System<M>): System<M> {
  const twice = (value: number): number => 2 * value
  const scaled = a.format === 'dense' ? { ...a, data: a.data.map(twice) } : { ...a, values: a.values.map(twice) }
  return { a: scaled, b, norm: 2 * norm }
}

/** Gives 2A and A in turn, each prepared once, so that a refactor which did nothing would be caught. */
export function alternating<M extends Matrix, Version = System<M>>(
  system: System<M>,
  prepare = (version: System<M>): Version => version as Version,
): () => Version {
  const versions = [doubled(system), system].map(prepare)
  let turn = 0
  return () => versions[turn++ % versions.length]
}

function largestModulus(vector: Vector, width: number): number {
  let largest = 0
  for (let k = 0; k < vector.length; k += width) {
    largest = Math.max(largest, modulus(vector[k], width === 1 ? 0 : vector[k + 1]))
  }
  return largest
}

function forEachEntry(a: Matrix, visit: Visitor): void {
  if (a.format === 'dense') forEachDenseEntry(a, visit)
  else forEachSparseEntry(a, visit)
}

function forEachDenseEntry({ dtype, rows, cols, data, offset, ld }: DenseMatrix, visit: Visitor): void {
  const complex = isComplex(dtype)
  for (let j = 0; j < cols; j++) {
    for (let i = 0, k = offset + j * ld; i < rows; i++, k++) {
      visit(i, j, data[complex ? 2 * k : k], complex ? data[2 * k + 1] : 0)
    }
  }
}

function forEachSparseEntry({ dtype, cols, colPtr, rowIndex, values, symmetry }: SparseMatrix, visit: Visitor): void {
  const complex = isComplex(dtype)
  for (let j = 0; j < cols; j++) {
    for (let k = colPtr[j]; k < colPtr[j + 1]; k++) {
      const re = values[complex ? 2 * k : k]
      const im = complex ? values[2 * k + 1] : 0
      visit(rowIndex[k], j, re, im)
      if (symmetry !== 'general' && rowIndex[k] !== j) visit(j, rowIndex[k], re, symmetry === 'hermitian' ? -im : im)
    }
  }
}
