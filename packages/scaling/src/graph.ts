/** The form that every method works on. Logarithms are to base 2 throughout, so powers of two stay exact. */
import { ChollaError, type DType, type SparseMatrix } from '@cholla/core'
import { allocate, isComplex, MAX_INDEX, modulus } from '@cholla/core/internal'
import { allocateIndices, canonical, checkFiniteEntries, checkSparse } from '@cholla/sparse/internal'

/**
 * The logarithms of the nonzero moduli of a symmetric matrix, in compressed columns with both triangles. A general A
 * is held as [0 A; Aᵀ 0], so each method is written once, and finds one logarithm of a factor for each vertex.
 */
export interface Graph {
  readonly size: number
  /** Row i of A is vertex i, and column j is vertex `firstColumn + j`. It is 0 if A is symmetric. */
  readonly firstColumn: number
  readonly start: Int32Array
  readonly neighbor: Int32Array
  readonly weight: Float64Array
}

/** What a method finds: the logarithm of each vertex's factor. */
export interface LogScaling {
  readonly logs: Float64Array
  readonly converged: boolean
  /** Present if the aim is about largest entries alone: the row matched to each column vertex, or −1. */
  readonly mates?: Int32Array
}

/** When an iterative method stops. */
export interface Limits {
  readonly tolerance: number
  readonly maxIterations: number
}

/** Checks a caller's matrix, and sums its duplicates. */
export function checkedMatrix<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  checkSparse('A', a)
  const summed = canonical(a)
  checkFiniteEntries('A', summed)
  return summed
}

/** The graph of a checked matrix. */
export function graphOf(a: SparseMatrix): Graph {
  const { cols, colPtr, rowIndex, values } = a
  const complex = isComplex(a.dtype)
  const firstColumn = a.symmetry === 'general' ? a.rows : 0
  const size = firstColumn + cols
  if (size > MAX_INDEX || 2 * colPtr[cols] > MAX_INDEX) {
    throw new ChollaError('TOO_LARGE', `Scaling takes at most ${MAX_INDEX / 2} entries, and ${MAX_INDEX} factors`)
  }
  const start = adjacencyStarts(a, firstColumn)
  const neighbor = allocateIndices(start[size])
  const weight = allocate('float64', start[size])
  const next = start.slice()
  for (let j = 0; j < cols; j++) {
    const column = firstColumn + j
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const log = complex ? logModulus(values[2 * p], values[2 * p + 1]) : Math.log2(Math.abs(values[p]))
      if (log === -Infinity) continue
      const row = rowIndex[p]
      neighbor[next[column]] = row
      weight[next[column]++] = log
      if (row === column) continue
      neighbor[next[row]] = column
      weight[next[row]++] = log
    }
  }
  return { size, firstColumn, start, neighbor, weight }
}

function adjacencyStarts({ dtype, cols, colPtr, rowIndex, values }: SparseMatrix, firstColumn: number): Int32Array {
  const complex = isComplex(dtype)
  const start = allocateIndices(firstColumn + cols + 1)
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (complex ? values[2 * p] === 0 && values[2 * p + 1] === 0 : values[p] === 0) continue
      start[firstColumn + j + 1]++
      if (rowIndex[p] !== firstColumn + j) start[rowIndex[p] + 1]++
    }
  }
  for (let k = 1; k < start.length; k++) start[k] += start[k - 1]
  return start
}

/** The modulus of two finite parts can overflow; its logarithm cannot. */
function logModulus(re: number, im: number): number {
  const size = modulus(re, im)
  return size < Infinity ? Math.log2(size) : 1 + Math.log2(modulus(re / 2, im / 2))
}

export function degreeOf({ start }: Graph, vertex: number): number {
  return start[vertex + 1] - start[vertex]
}

/** The largest logarithm in a column once the rows are scaled by `logs`. It is −∞ for an empty column. */
export function largestIn({ start, neighbor, weight }: Graph, column: number, logs: Float64Array): number {
  let largest = -Infinity
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    const scaled = weight[p] + logs[neighbor[p]]
    if (scaled > largest) largest = scaled
  }
  return largest
}

/** Turns `graph` into that of the scaled matrix. */
export function rescale({ size, start, neighbor, weight }: Graph, logs: Float64Array): void {
  for (let j = 0; j < size; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) weight[p] += logs[neighbor[p]] + logs[j]
  }
}

/** The entries in the marked rows and columns, numbered as before. It is symmetric only if the marks are the same. */
export function subgraph(graph: Graph, rows: Uint8Array, columns: Uint8Array): Graph {
  const { size, firstColumn } = graph
  const start = allocateIndices(size + 1)
  const neighbor = allocateIndices(graph.start[size])
  const weight = allocate('float64', graph.start[size])
  let count = 0
  for (let j = 0; j < size; j++) {
    for (let p = graph.start[j]; columns[j] && p < graph.start[j + 1]; p++) {
      if (!rows[graph.neighbor[p]]) continue
      neighbor[count] = graph.neighbor[p]
      weight[count++] = graph.weight[p]
    }
    start[j + 1] = count
  }
  return { size, firstColumn, start, neighbor, weight }
}
