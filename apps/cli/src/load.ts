import { existsSync } from 'node:fs'
import {
  ChollaError,
  type DenseMatrix,
  type DType,
  dense,
  gallery,
  isGalleryName,
  type Matrix,
  type ProgressListener,
  type SparseMatrix,
} from 'cholla'
import { readMatrix } from 'cholla/node'
import { forEachStored } from './entries.ts'

/** A sparse right-hand side is made dense. Past this many entries, 2 GiB, it is surely the wrong file. */
const MAX_FILLED_ENTRIES = 2 ** 28

/** Whether `name` is meant as a model problem, even a misspelt one. A file of that name comes first. */
export function isModelProblem(name: string): boolean {
  return (isGalleryName(name) || /^\w+:\d+$/.test(name)) && !existsSync(name)
}

export async function loadMatrix(name: string, dtype?: DType, onProgress?: ProgressListener): Promise<Matrix> {
  return isModelProblem(name) ? inDType(gallery(name), dtype) : readMatrix(name, { dtype, onProgress })
}

/** The right-hand sides for `a`, one a column. A single one may also be given as a row. */
export async function loadRightHandSide(name: string, a: Matrix, onProgress?: ProgressListener): Promise<DenseMatrix> {
  const b = await loadMatrix(name, undefined, onProgress)
  const isRow = b.rows === 1 && b.cols === a.rows
  if (b.rows !== a.rows && !isRow) {
    throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${a.rows} rows, as A has, got ${b.rows} × ${b.cols}`)
  }
  const { dtype, data, cols } = b.format === 'dense' ? b : filled(name, b)
  return dense({ rows: a.rows, cols: isRow ? 1 : cols, data, dtype })
}

function filled(name: string, b: SparseMatrix): DenseMatrix {
  const { rows, cols, dtype } = b
  if (rows * cols > MAX_FILLED_ENTRIES) {
    throw new ChollaError('TOO_LARGE', `${name} is ${rows} × ${cols}, too large for a right-hand side`)
  }
  const width = dtype === 'complex128' ? 2 : 1
  const data = new Float64Array(width * rows * cols)
  const place = (i: number, j: number, re: number, im: number): void => {
    data[width * (i + j * rows)] = re
    if (width === 2) data[2 * (i + j * rows) + 1] = im
  }
  forEachStored(b, (i, j, re, im) => {
    if (b.symmetry !== 'general') place(j, i, re, b.symmetry === 'hermitian' ? -im : im)
    place(i, j, re, im)
  })
  return dense({ rows, cols, data, dtype })
}

function inDType(a: SparseMatrix<'float64'>, dtype: DType = 'float64'): SparseMatrix {
  if (dtype === 'float64') return a
  if (dtype === 'float32') return { ...a, dtype, values: new Float32Array(a.values) }
  const values = new (dtype === 'complex64' ? Float32Array : Float64Array)(2 * a.values.length)
  for (let p = 0; p < a.values.length; p++) values[2 * p] = a.values[p]
  return { ...a, dtype, values, symmetry: 'hermitian' }
}
