/** From triplets to compressed columns, by a counting sort into the columns and then a sort of each. */
import { ChollaError, type DType, type SparseMatrix, type Symmetry, type Values } from '@cholla/core'
import { allocate, isValuesOf, widthOf } from '@cholla/core/internal'
import { type Columns, sortNearlySorted, sumDuplicates } from './columns.ts'
import { allocateIndices, bucketStarts, columnIndices, csc, type Pattern } from './csc.ts'

/** Entries whose indices are known to be in range. `row` and `col` have one element an entry, and none to spare. */
export interface Triplets<D extends DType = DType> {
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly row: Int32Array
  readonly col: Int32Array
  readonly values: ArrayLike<number>
  readonly symmetry: Symmetry
}

export type Positions = Pick<Triplets, 'row' | 'col'>

/** Makes the error for triplets `first` < `second`, which give one position of a symmetric matrix in both triangles. */
export type MirrorRefusal = (first: number, second: number) => Error

/**
 * The canonical matrix of `triplets`, in new arrays. Duplicates add up in the order given, in double precision. Unless
 * the matrix is general, an entry above the diagonal moves to its mirror image.
 */
export function compress<D extends DType>(triplets: Triplets<D>, refusal?: MirrorRefusal): SparseMatrix<D> {
  const { dtype, rows, cols, symmetry } = triplets
  const { row, col } = symmetry === 'general' ? triplets : foldedToLower(triplets)
  const columns: Columns = {
    width: widthOf(dtype),
    colPtr: bucketStarts(col, cols),
    rowIndex: allocateIndices(row.length),
    values: allocate('float64', widthOf(dtype) * row.length),
  }
  const byRow = (): Int32Array => stableSort(row, rows)
  scatter(triplets, { row, col }, columns)
  if (!sortNearlySorted(columns)) scatter(triplets, { row, col }, columns, byRow())
  const count = sumDuplicates(columns)
  if (count < row.length && row !== triplets.row && triplets.row.some((i, k) => i > triplets.col[k])) {
    refuseMirrored(triplets, stableSort(col, cols, byRow()), refusal)
  }
  const rowIndex = count < row.length ? columns.rowIndex.slice(0, count) : columns.rowIndex
  return csc(dtype, { rows, cols, colPtr: columns.colPtr, rowIndex }, fitted(dtype, columns.values, count), symmetry)
}

/** As `compress`, for triplets that the caller gives up. If they are in order, their arrays become the matrix's. */
export function compressOwned<D extends DType>(
  triplets: Triplets<D> & { readonly values: Float64Array },
  refusal?: MirrorRefusal,
): SparseMatrix<D> {
  const { dtype, rows, cols, row, col, values, symmetry } = triplets
  const colPtr = startsIfCanonical(row, col, cols, symmetry !== 'general')
  if (colPtr === undefined) return compress(triplets, refusal)
  return csc(dtype, { rows, cols, colPtr, rowIndex: row }, fitted(dtype, values, row.length), symmetry)
}

/** Where each column starts, if the entries run down the columns without a repeat, and none is out of its triangle. */
function startsIfCanonical(row: Int32Array, col: Int32Array, cols: number, isLower: boolean): Int32Array | undefined {
  const colPtr = allocateIndices(cols + 1)
  let k = 0
  for (let j = 0; j < cols; j++) {
    for (let previous = isLower ? j - 1 : -1; k < col.length && col[k] <= j; previous = row[k++]) {
      if (col[k] < j || row[k] <= previous) return undefined
    }
    colPtr[j + 1] = k
  }
  return colPtr
}

/** The first `count` entries of `values`, in `dtype`: the same array if it is just that. */
export function fitted<D extends DType>(dtype: D, values: Float64Array, count: number): Values<D> {
  const length = widthOf(dtype) * count
  if (isValuesOf(dtype, values) && values.length === length) return values
  const copy = allocate(dtype, count)
  copy.set(values.subarray(0, length))
  return copy
}

/** `a` with its rows sorted and its duplicates summed: `a` itself if it is so already. */
export function canonical<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  return isCanonical(a) ? a : compress(tripletsOf(a))
}

export function tripletsOf<D extends DType>(a: SparseMatrix<D>): Triplets<D> {
  const { dtype, rows, cols, rowIndex, values, symmetry } = a
  return { dtype, rows, cols, row: rowIndex, col: columnIndices(a), values, symmetry }
}

function isCanonical({ cols, colPtr, rowIndex }: Pattern): boolean {
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j] + 1, end = colPtr[j + 1]; p < end; p++) if (rowIndex[p] <= rowIndex[p - 1]) return false
  }
  return true
}

/** The positions in the lower triangle: the given arrays if none is above the diagonal. */
function foldedToLower({ row, col }: Triplets): Positions {
  let k = 0
  while (k < row.length && row[k] >= col[k]) k++
  if (k === row.length) return { row, col }
  const folded = { row: allocateIndices(row.length), col: allocateIndices(row.length) }
  for (k = 0; k < row.length; k++) {
    folded.row[k] = Math.max(row[k], col[k])
    folded.col[k] = Math.min(row[k], col[k])
  }
  return folded
}

/** Puts each entry in the column of its `positions`. Within a column they follow `order`, or else the order given. */
function scatter(triplets: Triplets, { row, col }: Positions, columns: Columns, order?: Int32Array): void {
  const { width, rowIndex, values } = columns
  const given = triplets.values
  const isHermitian = triplets.symmetry === 'hermitian'
  const next = columns.colPtr.slice()
  for (let position = 0; position < row.length; position++) {
    const k = order === undefined ? position : order[position]
    const p = next[col[k]]++
    rowIndex[p] = row[k]
    values[width * p] = given[width * k]
    if (width === 1) continue
    values[2 * p + 1] = isHermitian && row[k] !== triplets.row[k] ? 0 - given[2 * k + 1] : given[2 * k + 1]
  }
}

/** The triplets' numbers by ascending key. Those with equal keys keep the order that they have in `previous`. */
export function stableSort(keys: Int32Array, buckets: number, previous?: Int32Array): Int32Array {
  const next = bucketStarts(keys, buckets)
  const order = allocateIndices(keys.length)
  for (let position = 0; position < keys.length; position++) {
    const k = previous === undefined ? position : previous[position]
    order[next[keys[k]]++] = k
  }
  return order
}

function refuseMirrored({ row, col, symmetry }: Triplets, order: Int32Array, refusal?: MirrorRefusal): void {
  for (let p = 1; p < order.length; p++) {
    const first = order[p - 1]
    const second = order[p]
    const i = row[first]
    const j = col[first]
    if (i === j || row[second] !== j || col[second] !== i) continue
    if (refusal) throw refusal(first, second)
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `Entries (${i}, ${j}) and (${j}, ${i}) are both given, but a ${symmetry} matrix takes each from one triangle ` +
        "only. Drop one triangle, or pass both triangles with symmetry 'general'",
    )
  }
}
