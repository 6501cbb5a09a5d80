/** Matrices and right-hand sides. They are put in shared memory, so that passing them on costs the page no time. */
import type { DType, Matrix, SparseMatrix, Values } from '@cholla/core'
import { isComplex, isSingle, widthOf } from '@cholla/core/internal'
import { sharedArray } from '@cholla/scheduler/internal'
import { hermitianLower, symmetricLower } from '@cholla/sparse/internal'
import { ChollaError, gallery, multiply, type ProgressListener } from 'cholla'
import { parseMatrix, type ReadOptions } from 'cholla/io'
import { definiteMatrix, indefiniteMatrix } from '../../problems/dense.ts'
import type { TableOptions } from '../advice.ts'
import { knownEntry } from '../known-solution.ts'
import type { Source } from '../models.ts'

export interface Loaded {
  readonly a: Matrix
  /** Only if A is sparse and equals its transpose or its adjoint, however it is stored. Then L has a pattern. */
  readonly symmetry?: 'symmetric' | 'Hermitian'
  /** With `symmetry`: the entries of the lower triangle, by which fill is measured. */
  readonly lowerEntries?: number
  readonly milliseconds: number
}

export async function load(
  { source, options }: { source: Source; options?: TableOptions },
  onProgress: ProgressListener,
): Promise<Loaded> {
  const start = performance.now()
  const a = await matrixFrom(source, { ...options, onProgress })
  const milliseconds = performance.now() - start
  const lower = a.format === 'csc' ? lowerTriangleOf(a) : undefined
  const symmetry = lower && (isComplex(a.dtype) && lower.symmetry === 'hermitian' ? 'Hermitian' : 'symmetric')
  return { a: sharedCopy(a, a.dtype), symmetry, lowerEntries: lower?.rowIndex.length, milliseconds }
}

function matrixFrom(source: Source, options: ReadOptions): Matrix | Promise<Matrix> {
  if (source instanceof File) return parseMatrix(source, options)
  const { model, size } = source
  if (model === 'definite') return definiteMatrix('float64', size)
  return model === 'indefinite' ? indefiniteMatrix(size) : gallery(`${model}:${size}`)
}

/** Undefined unless `a` is Hermitian or symmetric. */
export function lowerTriangleOf(a: SparseMatrix): SparseMatrix | undefined {
  if (a.rows !== a.cols) return undefined
  for (const lowerTriangle of [hermitianLower, symmetricLower]) {
    try {
      return lowerTriangle('A', a)
    } catch (error) {
      if (!(error instanceof ChollaError && error.code === 'NOT_SYMMETRIC')) throw error
    }
  }
  return undefined
}

/** A in the precision asked for, and b = A x for the known x. */
export function systemOf({ a: given, inSingle }: { a: Matrix; inSingle: boolean }): { a: Matrix; b: Values } {
  const a = inSingle ? sharedCopy(given, isComplex(given.dtype) ? 'complex64' : 'float32') : given
  const x = new Float64Array(widthOf(a.dtype) * a.cols).map((_, k) => knownEntry(k))
  const b = multiply(a, x)
  if (b.every(Number.isFinite)) return { a, b: sharedValues(b, a.dtype) }
  // The solver would blame b, which the user did not give.
  throw new ChollaError('NON_FINITE', `A has entries that are not finite in ${a.dtype}, or so large that A x overflows`)
}

function sharedCopy(a: Matrix, dtype: DType): Matrix {
  if (a.format === 'dense') return { ...a, dtype, data: sharedValues(a.data, dtype) }
  const [colPtr, rowIndex] = [a.colPtr, a.rowIndex].map((indices) =>
    filled(sharedArray(Int32Array, indices.length), indices),
  )
  return { ...a, dtype, colPtr, rowIndex, values: sharedValues(a.values, dtype) }
}

function sharedValues(values: Values, dtype: DType): Values {
  return filled(sharedArray<Values>(isSingle(dtype) ? Float32Array : Float64Array, values.length), values)
}

function filled<T extends Values | Int32Array>(target: T, source: ArrayLike<number>): T {
  target.set(source)
  return target
}
