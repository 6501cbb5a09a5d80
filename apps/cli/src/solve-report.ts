import type { FactorStats, Inertia, Method, SolveWarning, Stage } from 'cholla'
import { isModelProblem } from './load.ts'
import { count, counted, duration, printTable, type Row, significant, styled, withPrefix } from './print.ts'
import { describeMatrix, type MatrixSummary } from './summary.ts'

/** The result of `cholla solve`, as `--json` prints it. */
export interface SolveReport extends Omit<FactorStats, 'milliseconds'> {
  matrix: MatrixSummary
  rightHandSides: number
  method: Method
  stage: Stage
  /** Only when A is Hermitian. */
  inertia?: Inertia
  ordering: string
  gflops: number
  milliseconds: { read: number; analyze: number; factor: number; solve: number; write?: number; total: number }
  backwardError: number
  /** Only when A is singular or not square. */
  rank?: number
  /** Only when A is not square. */
  residualNorm?: number
  /** The entries of all the factors, for LU and QR. */
  nnz?: number
  /** Only when the solution is known, and is the only one. */
  forwardError?: number
  warnings: readonly SolveWarning[]
  /** The file that x was written to. */
  output?: string
}

const METHOD_NAMES: Record<Method, string> = {
  cholesky: 'Cholesky',
  ldl: 'LDLᵀ',
  lu: 'LU',
  qr: 'QR',
  'band-cholesky': 'band Cholesky',
  'band-lu': 'band LU',
  diagonal: 'none: A is diagonal',
  triangular: 'none: A is triangular',
  'permuted-triangular': 'none: A is a permuted triangle',
}

const STAGE_NOTES: Record<Stage, string> = {
  direct: 'from the first solve',
  refinement: 'after iterative refinement',
  fgmres: 'after refinement stalled',
  double: 'after single precision failed',
}

export function printSolveReport(report: SolveReport): void {
  const { matrix, warnings } = report
  printTable(matrix.name, describeMatrix(matrix), [phaseRows(report), factorRows(report), errorRows(report)])
  for (const { message } of warnings) console.log(`\n  ${styled('yellow', 'Warning:')} ${message}`)
}

function phaseRows({ matrix, method, ordering, rightHandSides, milliseconds, output }: SolveReport): Row[] {
  const { read, analyze, factor, solve, write, total } = milliseconds
  const rows: Row[] = [
    [isModelProblem(matrix.name) ? 'Build' : 'Read', duration(read)],
    matrix.format === 'sparse' ? ['Order and analyse', duration(analyze), ordering] : ['Prepare', duration(analyze)],
    ['Factor', duration(factor), METHOD_NAMES[method]],
    ['Solve and check', duration(solve), counted(rightHandSides, 'right-hand side')],
  ]
  if (write !== undefined) rows.push(['Write', duration(write), output])
  return [...rows, ['Total', duration(total)]]
}

function factorRows({ nnz, nnzL, bytes, flops, gflops, kernels, threads }: SolveReport): Row[] {
  const speed: Row = ['Speed', `${significant(gflops, 3)} Gflop/s`, `${withPrefix(flops, 'flop')} in all`]
  return [
    [
      nnz === undefined ? 'Entries of L' : 'Entries of factors',
      count(nnz ?? nnzL),
      `${withPrefix(bytes, 'B')} with work space`,
    ],
    ...(flops > 0 ? [speed] : []),
    ['Kernels', kernels],
    ['Threads', count(threads)],
  ]
}

function errorRows({ matrix, stage, inertia, rank, residualNorm, backwardError, forwardError }: SolveReport): Row[] {
  const isLeastSquares = residualNorm !== undefined && rank !== matrix.rows
  const measure = isLeastSquares ? '‖Aᴴ(b − Ax)‖ / (‖A‖ (‖A‖ ‖x‖ + ‖b‖))' : '‖b − Ax‖ / (‖A‖ ‖x‖ + ‖b‖)'
  const rows: Row[] = []
  if (inertia !== undefined) {
    const { positive, negative, zero } = inertia
    rows.push(['Inertia', [positive, negative, zero].map(count).join(' / '), 'positive / negative / zero eigenvalues'])
  }
  if (rank !== undefined) rows.push(['Rank', count(rank)])
  if (residualNorm !== undefined) rows.push(['Residual', significant(residualNorm, 3), '‖b − Ax‖₂'])
  rows.push(['Stage', stage, STAGE_NOTES[stage]])
  rows.push(['Backward error', significant(backwardError, 2), measure])
  if (forwardError !== undefined) rows.push(['Error in x', significant(forwardError, 2), 'against a known solution'])
  return rows
}
