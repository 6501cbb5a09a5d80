import type { Graph, LogScaling } from './graph.ts'

/** Gives row and column j of a square matrix the factor 1 / √|aⱼⱼ|, or 1 where aⱼⱼ is zero. */
export function diagonalScaling({ size, firstColumn, start, neighbor, weight }: Graph): LogScaling {
  const logs = new Float64Array(size)
  for (let column = firstColumn; column < size; column++) {
    const row = column - firstColumn
    for (let p = start[column]; p < start[column + 1]; p++) {
      if (neighbor[p] === row) logs[row] = logs[column] = -weight[p] / 2
    }
  }
  return { logs, converged: true }
}
