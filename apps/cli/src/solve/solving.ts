/** The two ways in which `cholla solve` finds x. Each takes the time at which the reading of its operands began. */
import { checkFinite, isComplex } from '@cholla/core/internal'
import { joinParts, splitParts, widenOperand } from '@cholla/sparse/internal'
import { type DenseMatrix, dense, type Matrix, type Progress, type SolveOptions, solve } from 'cholla'
import { conditionOf, type Factor, methodOf } from '../factor/factors.ts'
import type { MatrixSummary } from '../matrix/summary.ts'
import { speedOf } from '../output/report-rows.ts'
import { forwardError } from './known-solution.ts'
import type { SolveReport } from './report.ts'

export interface System {
  a: Matrix
  matrix: MatrixSummary
  b: DenseMatrix
  /** Only if b was made from it. */
  solution?: DenseMatrix
}

interface Solved {
  x: DenseMatrix
  report: Omit<SolveReport, 'milliseconds'> & { milliseconds: Omit<SolveReport['milliseconds'], 'total'> }
}

export function solveSystem({ a, matrix, b, solution }: System, options: SolveOptions, reading: number): Solved {
  const loaded = performance.now()
  let factored = loaded
  function onProgress(progress: Progress): void {
    if (progress.phase === 'solve' && progress.fraction === 0) factored = performance.now()
    options.onProgress?.(progress)
  }
  const result = solve(a, b, { ...options, onProgress })
  const solved = performance.now()

  const { x, method, stage, inertia, backwardError, rank, residualNorm, warnings } = result
  const isUnique = rank === undefined || rank === a.cols
  const isNew = options.factor === undefined
  const { milliseconds: factor, ...stats } = result.stats
  const ordering = result.ordering ?? (a.format === 'csc' && method === 'lu' ? 'markowitz' : 'natural')
  const phases = isNew
    ? { analyze: factored - loaded - factor, factor, solve: solved - factored }
    : { solve: solved - loaded }
  const report = {
    matrix,
    rightHandSides: b.cols,
    method,
    stage,
    inertia,
    ordering: isNew ? ordering : undefined,
    ...stats,
    gflops: isNew ? speedOf(result.stats) : undefined,
    milliseconds: { read: loaded - reading, ...phases },
    rank,
    residualNorm,
    backwardError,
    forwardError: solution && isUnique ? forwardError(x, solution) : undefined,
    warnings,
  }
  return { x, report }
}

/** Without A, x can be neither refined nor checked. */
export function solveByFactor(factor: Factor, b: DenseMatrix, reading: number): Solved {
  const loaded = performance.now()
  const x = applyInverse(factor, b)
  const condition = conditionOf(factor)
  const milliseconds = { read: loaded - reading, solve: performance.now() - loaded }
  const solved = { rightHandSides: b.cols, method: methodOf(factor), stage: 'direct' } as const
  return { x, report: { ...solved, ...factor.stats, milliseconds, backwardError: null, ...condition } }
}

/** A real factor solves for the two parts of a complex b side by side. */
function applyInverse(factor: Factor, b: DenseMatrix): DenseMatrix {
  const dtype = factor.dtype
  const rhs = widenOperand('b', b, dtype, factor.permutation.length)
  checkFinite('b', rhs)
  const apply = ({ rows, cols, data }: DenseMatrix): DenseMatrix => factor.solve(dense({ rows, cols, data, dtype }))
  return isComplex(rhs.dtype) && !isComplex(dtype) ? joinParts(apply(splitParts(rhs))) : apply(rhs)
}
