/** From logarithms to factors that a double can hold. */
import type { SparseMatrix } from '@cholla/core'
import type { Graph, LogScaling } from './graph.ts'

/** The scaled matrix has the entries `row[i] * A(i, j) * col[j]`. Every factor is finite and positive. */
export interface Scaling {
  readonly row: Float64Array
  /** For symmetric or Hermitian storage, the same array as `row`. */
  readonly col: Float64Array
  /** False if an iterative method stopped short of its tolerance. */
  readonly converged: boolean
  /** True if a factor was moved into the range from 2⁻¹⁰²² to 2¹⁰²². Its row or column then misses the method's aim. */
  readonly clamped: boolean
}

/** The widest range in which both a factor and its reciprocal are normal doubles. */
const LARGEST_LOG = 1022

export function factorsOf({ rows, symmetry }: SparseMatrix, { logs, converged }: LogScaling): Scaling {
  const factors = new Float64Array(logs.length)
  let clamped = false
  for (let k = 0; k < logs.length; k++) {
    if (Math.abs(logs[k]) > LARGEST_LOG) clamped = true
    const log = Math.max(-LARGEST_LOG, Math.min(logs[k], LARGEST_LOG))
    factors[k] = 2 ** log
  }
  if (symmetry !== 'general') return { row: factors, col: factors, converged, clamped }
  return { row: factors.slice(0, rows), col: factors.slice(rows), converged, clamped }
}

/**
 * In each connected block of a general matrix, the rows can take any constant factor from the columns without a change
 * to the scaled matrix. This picks the constants that bring the most extreme factor nearest to 1.
 */
export function balance({ size, firstColumn, start, neighbor }: Graph, logs: Float64Array): void {
  const seen = new Uint8Array(size)
  const block = new Int32Array(size)
  for (let root = 0; root < firstColumn; root++) {
    if (seen[root]) continue
    seen[root] = 1
    block[0] = root
    let count = 1
    let least = Infinity
    let most = -Infinity
    for (let k = 0; k < count; k++) {
      const vertex = block[k]
      const signed = vertex < firstColumn ? logs[vertex] : -logs[vertex]
      least = Math.min(least, signed)
      most = Math.max(most, signed)
      for (let p = start[vertex]; p < start[vertex + 1]; p++) {
        if (!seen[neighbor[p]]) block[count++] = neighbor[p]
        seen[neighbor[p]] = 1
      }
    }
    const middle = (least + most) / 2
    for (let k = 0; k < count; k++) logs[block[k]] += block[k] < firstColumn ? -middle : middle
  }
}
