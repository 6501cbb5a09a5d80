/** From logarithms to factors that a double can hold. */
import type { SparseMatrix } from '@cholla/core'
import { type Graph, type LogScaling, rescale } from './graph.ts'
import { isInRange, moveIntoRange } from './range.ts'

/** The scaled matrix has the entries `row[i] * A(i, j) * col[j]`. Every factor is finite and positive. */
export interface Scaling {
  readonly row: Float64Array
  /** For symmetric or Hermitian storage, the same array as `row`. */
  readonly col: Float64Array
  /** False if a step missed its aim: it stopped short of its tolerance, or was clamped. */
  readonly converged: boolean
  /** True if a step had to give up its aim to keep the factors from 2⁻¹⁰²² to 2¹⁰²². That takes no entry above 1. */
  readonly clamped: boolean
}

/** The product of the steps so far, which is always in range. */
export class Factors {
  readonly logs: Float64Array
  private converged = true
  private clamped = false

  constructor(private readonly graph: Graph) {
    this.logs = new Float64Array(graph.size)
  }

  /** Takes in a step. Unless it is the last, the graph becomes that of the matrix as scaled so far. */
  add(step: LogScaling, isLast: boolean): void {
    const { graph, logs } = this
    for (let k = 0; k < graph.size; k++) logs[k] += step.logs[k]
    const fits = isInRange(logs)
    if (!fits || !isLast) rescale(graph, step.logs)
    if (!fits && moveIntoRange(graph, logs, step)) this.clamped = true
    this.converged &&= step.converged && !this.clamped
  }

  scalingOf({ rows, symmetry }: SparseMatrix): Scaling {
    const { converged, clamped } = this
    const factors = this.logs.map((log) => 2 ** log)
    if (symmetry !== 'general') return { row: factors, col: factors, converged, clamped }
    return { row: factors.slice(0, rows), col: factors.slice(rows), converged, clamped }
  }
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
