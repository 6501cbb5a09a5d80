/** From triplets to compressed columns, by counting sorts. */
import { ChollaError, type DType, type SparseMatrix, type Symmetry, type Values } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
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

/** Makes the error for triplets `first` < `second`, which give one position of a symmetric matrix in both triangles. */
export type MirrorRefusal = (first: number, second: number) => Error

/**
 * The canonical matrix of `triplets`, in new arrays. Duplicates add up in the order given, in double precision. Unless
 * the matrix is general, an entry above the diagonal moves to its mirror image.
 */
export function compress<D extends DType>(triplets: Triplets<D>, refusal?: MirrorRefusal): SparseMatrix<D> {
  const { row, col } = triplets.symmetry === 'general' ? triplets : foldedToLower(triplets)
  const starts = bucketStarts(col, triplets.cols)
  let order = stableSort(col, starts)
  if (!rowsAscend(row, starts, order))
    order = stableSort(col, starts, stableSort(row, bucketStarts(row, triplets.rows)))
  if (row !== triplets.row) refuseMirrored(triplets, order, refusal)
  const pattern = distinctPositions(triplets, row, starts, order)
  const values = allocate(triplets.dtype, pattern.rowIndex.length)
  for (let part = 0; part < widthOf(triplets.dtype); part++) sumDuplicates(triplets, order, part, values)
  return csc(triplets.dtype, pattern, values, triplets.symmetry)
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
function foldedToLower({ row, col }: Triplets): Pick<Triplets, 'row' | 'col'> {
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

/** The triplets' numbers by ascending key. Those with equal keys keep the order that they have in `previous`. */
function stableSort(keys: Int32Array, starts: Int32Array, previous?: Int32Array): Int32Array {
  const next = starts.slice()
  const order = allocateIndices(keys.length)
  for (let position = 0; position < keys.length; position++) {
    const k = previous === undefined ? position : previous[position]
    order[next[keys[k]]++] = k
  }
  return order
}

function rowsAscend(row: Int32Array, starts: Int32Array, order: Int32Array): boolean {
  for (let j = 0; j + 1 < starts.length; j++) {
    for (let p = starts[j] + 1, end = starts[j + 1]; p < end; p++) if (row[order[p]] < row[order[p - 1]]) return false
  }
  return true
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

function distinctPositions({ rows, cols }: Triplets, row: Int32Array, starts: Int32Array, order: Int32Array): Pattern {
  const colPtr = allocateIndices(cols + 1)
  const rowIndex = allocateIndices(order.length)
  let count = 0
  for (let j = 0; j < cols; j++) {
    for (let p = starts[j], end = starts[j + 1], previous = -1; p < end; p++) {
      const i = row[order[p]]
      if (i !== previous) rowIndex[count++] = i
      previous = i
    }
    colPtr[j + 1] = count
  }
  return { rows, cols, colPtr, rowIndex: count < order.length ? rowIndex.slice(0, count) : rowIndex }
}

/** Fills in the real (`part` 0) or imaginary (`part` 1) parts of `sums`. */
function sumDuplicates(triplets: Triplets, order: Int32Array, part: number, sums: Values): void {
  const { dtype, row, col, values, symmetry } = triplets
  const width = widthOf(dtype)
  const conjugatesUpper = part === 1 && symmetry === 'hermitian'
  for (let p = 0, to = part; p < order.length; to += width) {
    const k = order[p++]
    const i = row[k]
    const j = col[k]
    let sum = values[width * k + part]
    while (p < order.length && row[order[p]] === i && col[order[p]] === j) sum += values[width * order[p++] + part]
    sums[to] = conjugatesUpper && i < j ? 0 - sum : sum
  }
}
