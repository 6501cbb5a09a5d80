/** What `cholla lp` says of a model and its solution. */
import type { LinprogResult } from 'cholla'
import type { MpsProgram } from 'cholla/node'
import { count, counted, duration, printTable, type Row, significant } from '../output/print.ts'

interface ModelSummary extends Pick<MpsProgram, 'name' | 'sense'> {
  file: string
  rows: number
  cols: number
  entries: number
}

interface LpReport extends Omit<LinprogResult, 'x' | 'duals' | 'reducedCosts' | 'certificate' | 'log'> {
  model: ModelSummary
  milliseconds: Record<'read' | 'solve' | 'total', number>
  output?: string
}

/** A little more than the default tolerance makes sure of. */
const OBJECTIVE_DIGITS = 9

export function summarizeModel(file: string, { name, sense, constraints: { A } }: MpsProgram): ModelSummary {
  return { file, name, sense, rows: A.rows, cols: A.cols, entries: A.colPtr[A.cols] }
}

export function printLpReport(report: LpReport): void {
  const { model, status, method, milliseconds, output } = report
  const objective: Row = ['Objective', String(Number(report.objective.toPrecision(OBJECTIVE_DIGITS))), model.sense]
  const point: Row[] = [
    ['Primal residual', significant(report.primalResidual, 2)],
    ['Dual residual', significant(report.dualResidual, 2)],
    ['Gap', significant(report.gap, 2)],
  ]
  const hasPoint = status === 'optimal' || status === 'stalled'
  const size = [counted(model.rows, 'row'), counted(model.cols, 'column'), counted(model.entries, 'entry', 'entries')]
  const name = model.name.replace(/\p{Cc}/gu, ' ')
  printTable(name ? `${model.file} (${name})` : model.file, size.join(', '), [
    [['Status', status, report.message], ...(hasPoint ? [objective, ...point] : [])],
    [
      ['Iterations', count(report.iterations), method?.replace('-', ' ')],
      ['Read', duration(milliseconds.read)],
      ['Solve', duration(milliseconds.solve)],
    ],
  ])
  if (output !== undefined) console.log(`\nWrote ${output}`)
}
