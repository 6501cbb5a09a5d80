/** Unchecked helpers on compressed columns, for code that has validated its arguments. */
import { ChollaError, type DType, type SparseMatrix, type Symmetry, type Values } from '@cholla/core'
import { MAX_INDEX, tryAllocate } from '@cholla/core/internal'

export const SYMMETRIES: readonly Symmetry[] = ['general', 'symmetric', 'hermitian']

/** Where a matrix has entries. */
export type Pattern = Pick<SparseMatrix, 'rows' | 'cols' | 'colPtr' | 'rowIndex'>

/** Every sparse matrix is made here, so that the engine sees one object shape. */
export function csc<D extends DType>(
  dtype: D,
  { rows, cols, colPtr, rowIndex }: Pattern,
  values: Values<D>,
  symmetry: Symmetry,
): SparseMatrix<D> {
  return { format: 'csc', dtype, rows, cols, colPtr, rowIndex, values, symmetry }
}

export function allocateIndices(count: number): Int32Array {
  return tryAllocate(4 * count, () => new Int32Array(count))
}

/** Refuses a result whose entries 32-bit indices cannot count. */
export function checkEntryCount(count: number, remedy = 'Work on smaller blocks'): void {
  if (count <= MAX_INDEX) return
  throw new ChollaError(
    'TOO_LARGE',
    `The matrix would have more than ${MAX_INDEX} entries, which is the limit. ${remedy}`,
  )
}

/** The column of every stored entry. */
export function columnIndices({ cols, colPtr }: Pick<Pattern, 'cols' | 'colPtr'>): Int32Array {
  const col = allocateIndices(colPtr[cols])
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) col[p] = j
  }
  return col
}

/** Where each bucket starts, and at the end their total size, when `keys` are sorted into `buckets`. */
export function bucketStarts(keys: Int32Array, buckets: number): Int32Array {
  const starts = allocateIndices(buckets + 1)
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++
  for (let bucket = 0; bucket < buckets; bucket++) starts[bucket + 1] += starts[bucket]
  return starts
}

export function inversePermutation(permutation: Int32Array): Int32Array {
  const inverse = allocateIndices(permutation.length)
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k
  return inverse
}

/** The position of entry (i, j) in a matrix with sorted columns, or −1 if it is not stored. */
export function findEntry({ colPtr, rowIndex }: Pattern, i: number, j: number): number {
  let low = colPtr[j]
  let high = colPtr[j + 1]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (rowIndex[middle] === i) return middle
    if (rowIndex[middle] < i) low = middle + 1
    else high = middle
  }
  return -1
}
