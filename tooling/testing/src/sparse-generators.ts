/** Seeded sparse test matrices. They share only types with the library, so they can judge it. */
import type { DenseMatrix, DType, SparseMatrix, Symmetry } from '../../../packages/core/src/index.ts'
import { entryAt, type Pair, seededRandom } from './dense-generators.ts'

export type Entry = [row: number, col: number, value: Pair]

/** Compressed columns holding exactly `entries`: within a column they keep their order, and duplicates stay. */
export function sparseOf(
  dtype: DType,
  rows: number,
  cols: number,
  entries: readonly Entry[],
  symmetry: Symmetry = 'general',
): SparseMatrix {
  const width = dtype.startsWith('complex') ? 2 : 1
  const colPtr = new Int32Array(cols + 1)
  for (const [, j] of entries) colPtr[j + 1]++
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j]
  const next = colPtr.slice()
  const rowIndex = new Int32Array(entries.length)
  const values = new (dtype === 'float32' || dtype === 'complex64' ? Float32Array : Float64Array)(
    width * entries.length,
  )
  for (const [i, j, value] of entries) {
    const p = next[j]++
    rowIndex[p] = i
    for (let part = 0; part < width; part++) values[width * p + part] = value[part]
  }
  return { format: 'csc', dtype, rows, cols, colPtr, rowIndex, values, symmetry }
}

/** The nonzeros of a dense matrix, as a general sparse one. */
export function nonzerosOf(a: DenseMatrix): SparseMatrix {
  const entries: Entry[] = []
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) if (entryAt(a, i, j).some(Boolean)) entries.push([i, j, entryAt(a, i, j)])
  }
  return sparseOf(a.dtype, a.rows, a.cols, entries)
}

/** The stored entries of `a`, column by column. */
export function storedEntries({ dtype, cols, colPtr, rowIndex, values }: SparseMatrix): Entry[] {
  const complex = dtype.startsWith('complex')
  const entries: Entry[] = []
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      entries.push([rowIndex[p], j, complex ? [values[2 * p], values[2 * p + 1]] : [values[p], 0]])
    }
  }
  return entries
}

/** The entries of the whole matrix that `a` stands for. */
export function allEntries(a: SparseMatrix): Entry[] {
  const stored = storedEntries(a)
  if (a.symmetry === 'general') return stored
  const sign = a.symmetry === 'hermitian' ? -1 : 1
  return stored.concat(stored.filter(([i, j]) => i !== j).map(([i, j, [re, im]]): Entry => [j, i, [re, sign * im]]))
}

/** `a` as a general matrix with both triangles. Its rows are not sorted. */
export function withBothTriangles(a: SparseMatrix): SparseMatrix {
  return sparseOf(a.dtype, a.rows, a.cols, allEntries(a))
}

/** The same matrix, with every entry stored as two halves and every column shuffled. */
export function scrambled(a: SparseMatrix, seed = 1): SparseMatrix {
  const halves = storedEntries(a).map(([i, j, [re, im]]): Entry => [i, j, [re / 2, im / 2]])
  const entries = Array.from(randomPermutation(2 * halves.length, seed), (k) => halves[k >> 1])
  return sparseOf(a.dtype, a.rows, a.cols, entries, a.symmetry)
}

export function randomPermutation(n: number, seed = 1): Int32Array {
  const random = seededRandom(seed)
  const permutation = new Int32Array(n)
  for (let k = 0; k < n; k++) {
    const other = Math.floor(random() * (k + 1))
    permutation[k] = permutation[other]
    permutation[other] = k
  }
  return permutation
}

function sortedDistinct(indices: number[]): number[] {
  return [...new Set(indices)].sort((first, second) => first - second)
}

/** Draws `count` whole numbers from `first` up to, but not including, `end`. */
function draw(random: () => number, count: number, first: number, end: number): number[] {
  return Array.from({ length: first < end ? count : 0 }, () => first + Math.floor(random() * (end - first)))
}

/** A canonical matrix with up to `entriesPerColumn` entries stored in each column. */
export function randomSparse(
  dtype: DType,
  rows: number,
  cols: number,
  entriesPerColumn: number,
  seed = 1,
  symmetry: Symmetry = 'general',
): SparseMatrix {
  const random = seededRandom(seed)
  const entries: Entry[] = []
  for (let j = 0; j < cols; j++) {
    for (const i of sortedDistinct(draw(random, entriesPerColumn, symmetry === 'general' ? 0 : j, rows))) {
      entries.push([i, j, [2 * random() - 1, symmetry === 'hermitian' && i === j ? 0 : 2 * random() - 1]])
    }
  }
  return sparseOf(dtype, rows, cols, entries, symmetry)
}

/** A diagonally dominant Hermitian matrix, as a canonical lower triangle. Column j has entries in `rowsBelow(j)`. */
export function definiteWithPattern(
  dtype: DType,
  n: number,
  rowsBelow: (j: number) => number[],
  seed = 1,
): SparseMatrix {
  const random = seededRandom(seed)
  const complex = dtype.startsWith('complex')
  const diagonal = Array.from({ length: n }, (): Pair => [1 + random(), 0])
  const entries: Entry[] = []
  for (let j = 0; j < n; j++) {
    entries.push([j, j, diagonal[j]])
    for (const i of sortedDistinct(rowsBelow(j))) {
      const value: Pair = [2 * random() - 1, complex ? 2 * random() - 1 : 0]
      for (const end of [i, j]) diagonal[end][0] += Math.abs(value[0]) + Math.abs(value[1])
      entries.push([i, j, value])
    }
  }
  return sparseOf(dtype, n, n, entries, complex ? 'hermitian' : 'symmetric')
}

/** Positive definite, with up to `entriesPerColumn` entries below the diagonal of each column. */
export function randomSparseDefinite(dtype: DType, n: number, entriesPerColumn: number, seed = 1): SparseMatrix {
  const random = seededRandom(~seed)
  return definiteWithPattern(dtype, n, (j) => draw(random, entriesPerColumn, j + 1, n), seed)
}

const range = (first: number, end: number): number[] => Array.from({ length: end - first }, (_, k) => first + k)

/** The rows below the diagonal of column j, for the shapes that strain an ordering or an elimination tree. */
const SHAPES = {
  diagonal: (): number[] => [],
  chain: (j: number, n: number): number[] => range(j + 1, Math.min(j + 2, n)),
  /** The first row and column are full, so the natural order fills in everything. */
  arrow: (j: number, n: number): number[] => (j === 0 ? range(1, n) : []),
  /** Three interleaved components. */
  disconnected: (j: number, n: number): number[] => [j + 3, j + 9].filter((i) => i < n),
  full: (j: number, n: number): number[] => range(j + 1, n),
}

export type Shape = keyof typeof SHAPES

export const ALL_SHAPES = Object.keys(SHAPES) as Shape[]

export function shapedDefinite(dtype: DType, shape: Shape, n: number, seed = 1): SparseMatrix {
  return definiteWithPattern(dtype, n, (j) => SHAPES[shape](j, n), seed)
}
