/** The lines that the reports of `solve` and `factor` share. */
import type { FactorStats, SolveMethod, SolveWarning } from 'cholla'
import type { Condition } from '../factor/factors.ts'
import { isModelProblem } from '../files/load.ts'
import type { MatrixSummary } from '../matrix/summary.ts'
import { count, duration, type Row, significant, styled, withPrefix } from './print.ts'

/** An analysis has only the first three, as predictions. */
export interface FactorFacts
  extends Pick<FactorStats, 'nnzL' | 'flops' | 'bytes'>,
    Partial<Pick<FactorStats, 'diskBytes' | 'kernels' | 'threads'>> {
  /** The entries of all the factors, for LU and QR. */
  nnz?: number
  /** Only for a factor that was computed in this run. */
  gflops?: number
}

export const METHOD_NAMES: Record<SolveMethod, string> = {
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

export function speedOf({ flops, milliseconds }: FactorStats): number {
  return milliseconds > 0 ? flops / milliseconds / 1e6 : 0
}

export function readingRow(matrix: MatrixSummary | undefined, milliseconds: number): Row {
  return [matrix && isModelProblem(matrix.name) ? 'Build' : 'Read', duration(milliseconds)]
}

export function analysisRow({ format }: MatrixSummary, milliseconds: number, ordering: string | undefined): Row {
  return format === 'sparse'
    ? ['Order and analyse', duration(milliseconds), ordering]
    : ['Prepare', duration(milliseconds)]
}

export function factorRows({ nnz, nnzL, bytes, diskBytes, flops, gflops, kernels, threads }: FactorFacts): Row[] {
  const label = nnz === undefined ? 'Entries of L' : 'Entries of factors'
  const rows: Row[] = [[label, count(nnz ?? nnzL), `${withPrefix(bytes, 'B')} with work space`]]
  if (diskBytes !== undefined) rows.push(['On disk', withPrefix(diskBytes, 'B'), 'out of core'])
  if (gflops !== undefined && flops > 0) {
    rows.push(['Speed', `${significant(gflops, 3)} Gflop/s`, `${withPrefix(flops, 'flop')} in all`])
  }
  if (kernels !== undefined) rows.push(['Kernels', kernels])
  if (threads !== undefined) rows.push(['Threads', count(threads)])
  return rows
}

export function conditionRows({ inertia, rank, rcond }: Partial<Omit<Condition, 'warnings'>>): Row[] {
  const rows: Row[] = []
  if (inertia !== undefined) {
    const { positive, negative, zero } = inertia
    rows.push(['Inertia', [positive, negative, zero].map(count).join(' / '), 'positive / negative / zero eigenvalues'])
  }
  if (rank !== undefined) rows.push(['Rank', count(rank)])
  if (rcond !== undefined) rows.push(['rcond', significant(rcond, 2), 'about 1 / (‖A‖₁ ‖A⁻¹‖₁)'])
  return rows
}

export function printWarnings(warnings: readonly SolveWarning[]): void {
  for (const { message } of warnings) console.log(`\n  ${styled('yellow', 'Warning:')} ${message}`)
}
