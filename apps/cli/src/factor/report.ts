import { describeMatrix, type MatrixSummary } from '../matrix/summary.ts'
import { duration, printTable, type Row, withPrefix } from '../output/print.ts'
import {
  analysisRow,
  conditionRows,
  type FactorFacts,
  factorRows,
  METHOD_NAMES,
  printWarnings,
  readingRow,
} from '../output/report-rows.ts'
import type { Condition } from './factors.ts'

/** The result of `cholla factor`, as `--json` prints it. */
export interface FactorReport extends FactorFacts, Partial<Condition> {
  matrix: MatrixSummary
  method: 'cholesky' | 'ldl' | 'lu' | 'analysis'
  ordering: string
  milliseconds: { read: number; analyze: number; factor?: number; check?: number; write: number; total: number }
  warnings: Condition['warnings']
  output: string
  fileBytes: number
}

export function printFactorReport(report: FactorReport): void {
  const { matrix, warnings } = report
  printTable(matrix.name, describeMatrix(matrix), [phaseRows(report), factorRows(report), conditionRows(report)])
  printWarnings(warnings)
}

function phaseRows({ matrix, method, ordering, milliseconds, output, fileBytes }: FactorReport): Row[] {
  const { read, analyze, factor = 0, check = 0, write, total } = milliseconds
  const rows = [readingRow(matrix, read), analysisRow(matrix, analyze, ordering)]
  if (method !== 'analysis') {
    rows.push(['Factor', duration(factor), METHOD_NAMES[method]], ['Estimate rcond', duration(check)])
  }
  const what = method === 'analysis' ? 'the analysis alone, ' : ''
  return [
    ...rows,
    ['Write', duration(write), `${output}, ${what}${withPrefix(fileBytes, 'B')}`],
    ['Total', duration(total)],
  ]
}
