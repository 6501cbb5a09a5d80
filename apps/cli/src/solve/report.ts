import type { Inertia, SolveMethod, SolveStage, SolveWarning } from 'cholla'
import { describeMatrix, type MatrixSummary } from '../matrix/summary.ts'
import { counted, duration, printTable, type Row, significant } from '../output/print.ts'
import {
  analysisRow,
  conditionRows,
  type FactorFacts,
  factorRows,
  METHOD_NAMES,
  printWarnings,
  readingRow,
} from '../output/report-rows.ts'

/** The result of `cholla solve`, as `--json` prints it. */
export interface SolveReport extends FactorFacts {
  /** Absent when a saved factor solves alone. */
  matrix?: MatrixSummary
  /** The file of `--factor`. */
  factor?: string
  rightHandSides: number
  method: SolveMethod
  stage: SolveStage
  /** Only when A is Hermitian. */
  inertia?: Inertia
  /** Absent for a saved factor. */
  ordering?: string
  milliseconds: {
    load?: number
    read: number
    analyze?: number
    factor?: number
    solve: number
    write?: number
    total: number
  }
  /** Null without A. */
  backwardError: number | null
  /** Only without A. */
  rcond?: number
  /** Only when A is singular or not square. */
  rank?: number
  /** Only when A is not square. */
  residualNorm?: number
  /** Only when the solution is known, and is the only one. */
  forwardError?: number
  warnings: readonly SolveWarning[]
  /** The file that x was written to. */
  output?: string
}

const STAGE_NOTES: Record<SolveStage, string> = {
  direct: 'from the first solve',
  refinement: 'after iterative refinement',
  fgmres: 'after refinement stalled',
  double: 'after single precision failed',
}

export function printSolveReport(report: SolveReport): void {
  const { matrix, factor = '', warnings } = report
  const groups = [phaseRows(report), factorRows(report), [...conditionRows(report), ...errorRows(report)]]
  if (matrix) printTable(matrix.name, describeMatrix(matrix), groups)
  else printTable(factor, 'a saved factor, without its matrix', groups)
  printWarnings(warnings)
}

function phaseRows({
  matrix,
  factor: file,
  method,
  ordering,
  rightHandSides,
  milliseconds,
  output,
}: SolveReport): Row[] {
  const { load, read, analyze, factor, solve, write, total } = milliseconds
  const rows: Row[] = []
  if (load !== undefined)
    rows.push(['Load', duration(load), `${file}, ${factor === undefined ? METHOD_NAMES[method] : 'an analysis'}`])
  rows.push(readingRow(matrix, read))
  if (matrix && analyze !== undefined) rows.push(analysisRow(matrix, analyze, ordering))
  if (factor !== undefined) rows.push(['Factor', duration(factor), METHOD_NAMES[method]])
  rows.push([matrix ? 'Solve and check' : 'Solve', duration(solve), counted(rightHandSides, 'right-hand side')])
  if (write !== undefined) rows.push(['Write', duration(write), output])
  return [...rows, ['Total', duration(total)]]
}

function errorRows({ matrix, stage, rank, residualNorm, backwardError, forwardError }: SolveReport): Row[] {
  if (backwardError === null)
    return [['Backward error', 'unknown', 'it cannot be computed without A, so x is not checked']]
  const isLeastSquares = residualNorm !== undefined && rank !== matrix?.rows
  const measure = isLeastSquares ? '‖Aᴴ(b − Ax)‖ / (‖A‖ (‖A‖ ‖x‖ + ‖b‖))' : '‖b − Ax‖ / (‖A‖ ‖x‖ + ‖b‖)'
  const rows: Row[] = []
  if (residualNorm !== undefined) rows.push(['Residual', significant(residualNorm, 3), '‖b − Ax‖₂'])
  rows.push(['Stage', stage, STAGE_NOTES[stage]])
  rows.push(['Backward error', significant(backwardError, 2), measure])
  if (forwardError !== undefined) rows.push(['Error in x', significant(forwardError, 2), 'against a known solution'])
  return rows
}
