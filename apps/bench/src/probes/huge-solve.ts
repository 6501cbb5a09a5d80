/** One very large solve, in a process whose end cannot take the other results with it. */
import type { SparseMatrix } from '@cholla/core'
import { csc } from '@cholla/sparse/internal'
import { analyze, cholesky } from 'cholla'
import { timed } from '../harness/timing.ts'
import { loadMatrix } from '../problems/matrices.ts'
import { backwardError, checkSolution, systemFor } from '../problems/system.ts'
import { peakResidentBytes } from './memory.ts'

/** A grid, numbered across its width. In that order its band fills in: `width` entries and `width`² flops a column. */
export interface Strip {
  readonly width: number
  readonly length: number
}

type HugeResult = Record<'n' | 'nnzL' | 'flops' | 'analyze' | 'factor' | 'solve' | 'error' | 'peakBytes', number>

/** `problem` is a strip, or the address of a matrix, which gets the default ordering. */
export async function hugeSolve({ problem }: { problem: Strip | string }): Promise<HugeResult> {
  const isStrip = typeof problem !== 'string'
  const system = systemFor(isStrip ? stripLaplacian(problem) : await loadMatrix(problem))
  const analysis = timed(() => analyze(system.a, { ordering: isStrip ? 'natural' : 'auto' }))
  const factor = timed(() => cholesky(system.a, { analysis: analysis.result }))
  const solve = timed(() => factor.result.solve(system.b))
  checkSolution(system, solve.result)
  return {
    n: system.a.rows,
    nnzL: analysis.result.nnzL,
    flops: analysis.result.flops,
    analyze: analysis.milliseconds,
    factor: factor.milliseconds,
    solve: solve.milliseconds,
    error: backwardError(system, solve.result),
    peakBytes: peakResidentBytes(),
  }
}

/** The 5-point Laplacian. */
function stripLaplacian({ width, length }: Strip): SparseMatrix {
  const n = width * length
  const entries = 3 * n - width - length
  const [colPtr, rowIndex] = [new Int32Array(n + 1), new Int32Array(entries)]
  const values = new Float64Array(entries).fill(-1)
  for (let j = 0, p = 0; j < n; j++) {
    values[p] = 4
    rowIndex[p++] = j
    if ((j + 1) % width !== 0) rowIndex[p++] = j + 1
    if (j + width < n) rowIndex[p++] = j + width
    colPtr[j + 1] = p
  }
  return csc('float64', { rows: n, cols: n, colPtr, rowIndex }, values, 'symmetric')
}
