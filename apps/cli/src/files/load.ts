import { existsSync } from 'node:fs'
import { allocate } from '@cholla/core/internal'
import { isGalleryName } from '@cholla/sparse'
import {
  ChollaError,
  type DenseMatrix,
  type DType,
  dense,
  gallery,
  type Matrix,
  type ProgressListener,
  type SparseMatrix,
} from 'cholla'
import { readMatrix } from 'cholla/node'
import { type ReadFlags, readOptionsOf, STANDARD_STREAM } from '../flags/reading.ts'
import { asDense } from '../matrix/storage.ts'

/** Whether `name` is meant as a model problem, even a misspelt one. A file of that name comes first. */
export function isModelProblem(name: string): boolean {
  return (isGalleryName(name) || /^\w+:\d+$/.test(name)) && !existsSync(name)
}

export async function loadMatrix(name: string, flags: ReadFlags, onProgress?: ProgressListener): Promise<Matrix> {
  const options = { ...readOptionsOf(flags), onProgress }
  if (name === STANDARD_STREAM) return fromStandardInput((input) => readMatrix(input, options))
  if (!isModelProblem(name)) return readMatrix(name, options)
  if (flags.member !== undefined)
    throw new ChollaError('INVALID_ARGUMENT', `${name} is a model problem, with no members`)
  return inDType(gallery(name), flags.dtype)
}

/** A pipe that is still open after a refusal must not keep the command waiting. */
export function fromStandardInput<T>(read: (input: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T> {
  return read(standardInput()).finally(() => process.stdin.destroy())
}

async function* standardInput(): AsyncGenerator<Uint8Array, void> {
  try {
    yield* process.stdin
  } catch (cause) {
    throw new ChollaError('INVALID_ARGUMENT', `Cannot read standard input: ${(cause as Error).message}`, { cause })
  }
}

/** The right-hand sides for an A of `rows` rows, one a column. A single one may also be given as a row. */
export function asRightHandSide(name: string, b: Matrix, rows: number): DenseMatrix {
  const isRow = b.rows === 1 && b.cols === rows
  if (b.rows !== rows && !isRow) {
    throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${rows} rows, as A has, got ${b.rows} × ${b.cols}`)
  }
  const { dtype, data, cols } = asDense(name, b)
  return dense({ rows, cols: isRow ? 1 : cols, data, dtype })
}

function inDType(a: SparseMatrix<'float64'>, dtype: DType = 'float64'): SparseMatrix {
  if (dtype === 'float64') return a
  if (dtype === 'float32') return { ...a, dtype, values: new Float32Array(a.values) }
  const values = allocate(dtype, a.values.length)
  for (let p = 0; p < a.values.length; p++) values[2 * p] = a.values[p]
  return { ...a, dtype, values, symmetry: 'hermitian' }
}
