import {
  checkChoice,
  checkCount,
  checkNumbers,
  checkOptionKeys,
  isList,
  refuseLookalike,
  refuseMisspelt,
  refuseOptions,
} from './arguments.ts'
import { type Complex, DTYPES, type DType, isComplex, isValuesOf, type Scalar, widthOf } from './dtype.ts'
import { ChollaError, invalidArgument } from './errors.ts'
import type { DenseMatrix } from './matrix.ts'
import { view, zeros } from './views.ts'

/** A dense matrix as one array, for `dense`. */
export interface DenseInit {
  rows: number
  cols: number
  /** The entries, interleaved if complex. A typed array of the right type in column order is used without a copy. */
  data: ArrayLike<number>
  /** By default `'float32'` for a `Float32Array`, and `'float64'` for anything else. */
  dtype?: DType
  /** Whether `data` runs down the columns (the default) or along the rows. */
  order?: 'column' | 'row'
}

type Rows<Entry> = readonly ArrayLike<Entry>[]

/** A dense matrix, from an array of rows or from flat data. A complex entry in a row is `{ re, im }`. */
export function dense<D extends DType>(rows: Rows<Scalar>, options: { dtype: D }): DenseMatrix<D>
export function dense(rows: Rows<number>): DenseMatrix<'float64'>
export function dense(rows: Rows<Scalar>): DenseMatrix<'complex128'>
export function dense<D extends DType>(init: DenseInit & { dtype: D }): DenseMatrix<D>
export function dense(init: DenseInit & { data: Float32Array; dtype?: undefined }): DenseMatrix<'float32'>
export function dense(init: DenseInit & { dtype?: undefined }): DenseMatrix<'float64'>
export function dense(init: DenseInit): DenseMatrix
export function dense(source: Rows<Scalar> | DenseInit, options: { dtype?: DType } = {}): DenseMatrix {
  if (Array.isArray(source)) return fromRows(source, options)
  refuseOptions('dense({ rows, cols, data })', options)
  if (typeof source === 'object' && source !== null && 'data' in source) return fromData(source)
  if (Object(source).format === 'csc')
    throw new ChollaError('INVALID_ARGUMENT', 'dense takes no sparse matrix. Use toDense(A)')
  throw invalidArgument('The argument of dense', 'an array of rows or { rows, cols, data }', source)
}

/** The dtype of numbers that come without one. */
export function defaultDType(numbers: unknown): DType {
  return isValuesOf('float32', numbers) ? 'float32' : 'float64'
}

function fromData(init: DenseInit): DenseMatrix {
  if (init.order === undefined) refuseLookalike('dense', init, /major|layout|stride/i, "order: 'row' or 'column'")
  refuseMisspelt('dense', init, ['dtype', 'order'])
  const { rows, cols, data, dtype = defaultDType(data), order = 'column' } = init
  checkCount('rows', rows)
  checkCount('cols', cols)
  checkChoice('dtype', dtype, DTYPES)
  checkChoice('order', order, ['column', 'row'])
  checkNumbers('data', data)
  const width = widthOf(dtype)
  if (data.length !== width * rows * cols) {
    throw invalidArgument('data', `${width * rows * cols} numbers for a ${rows} × ${cols} ${dtype} matrix`, data)
  }
  if (order === 'column' && isValuesOf(dtype, data)) return view(dtype, rows, cols, data)
  const a = zeros(dtype, rows, cols)
  const [down, across] = order === 'column' ? [width, width * rows] : [width * cols, width]
  for (let j = 0, to = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      for (let part = 0; part < width; part++) a.data[to++] = data[i * down + j * across + part]
    }
  }
  return a
}

function fromRows(rows: Rows<Scalar>, options: { dtype?: DType }): DenseMatrix {
  checkOptionKeys(options, ['dtype'], 'dense')
  const cols = rows[0]?.length ?? 0
  const hasComplex = inspectRows(rows, cols)
  const dtype = options.dtype ?? (hasComplex ? 'complex128' : 'float64')
  checkChoice('dtype', dtype, DTYPES)
  if (hasComplex && !isComplex(dtype)) {
    throw new ChollaError('INVALID_ARGUMENT', `The rows hold complex entries, which dtype '${dtype}' cannot store`)
  }
  const a = zeros(dtype, rows.length, cols)
  const width = widthOf(dtype)
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < cols; j++) {
      const entry = rows[i][j]
      const at = width * (i + j * a.ld)
      if (typeof entry === 'number') a.data[at] = entry
      else {
        a.data[at] = entry.re
        a.data[at + 1] = entry.im
      }
    }
  }
  return a
}

/** Checks that every row has `cols` scalars, and tells whether any is complex. */
function inspectRows(rows: Rows<Scalar>, cols: number): boolean {
  let hasComplex = false
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]
    if (!isList(row)) throw invalidArgument(`Row ${i}`, 'an array of entries', row)
    if (row.length !== cols) throw invalidArgument(`Row ${i}`, `as long as row 0, which has ${cols} entries`, row)
    for (let j = 0; j < cols; j++) {
      if (typeof row[j] === 'number') continue
      if (!isComplexScalar(row[j])) throw invalidArgument(`Entry (${i}, ${j})`, 'a number or { re, im }', row[j])
      hasComplex = true
    }
  }
  return hasComplex
}

export function isComplexScalar(value: unknown): value is Complex {
  const candidate = value as Complex | null | undefined
  return typeof candidate?.re === 'number' && typeof candidate.im === 'number'
}
