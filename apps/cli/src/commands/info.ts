import { bytesPerEntry, flopWeight } from '@cholla/core/internal'
import { type Matrix, type NormKind, norm, type ProgressListener, type SparseMatrix } from 'cholla'
import type { Command } from 'commander'
import { loadMatrix } from '../files/load.ts'
import { type MatrixFlags, matrixCommand, ORDERINGS } from '../flags/matrix.ts'
import {
  type Comparison,
  compare,
  order,
  orderable,
  type Prediction,
  predict,
  refuseOrderingFlags,
} from '../matrix/orderings.ts'
import { describeMatrix, type MatrixSummary, summarize } from '../matrix/summary.ts'
import {
  count,
  duration,
  printColumns,
  printJson,
  printTable,
  type Row,
  significant,
  withPrefix,
} from '../output/print.ts'
import { withProgress } from '../output/progress.ts'

/** The result of `cholla info`, as `--json` prints it. */
interface InfoReport {
  matrix: MatrixSummary
  norms: Record<NormKind, number>
  /** Only for a square matrix. */
  prediction?: Prediction
  /** Only for a square sparse matrix. */
  orderings?: Comparison[]
}

export function addInfo(program: Command): void {
  matrixCommand(program, 'info')
    .description('describe a matrix and compare the cost of factoring it under each ordering')
    .action(async (name: string, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<MatrixFlags>()
      const report = await withProgress((onProgress) => inspect(name, flags, onProgress))
      if (flags.json) printJson(report)
      else printInfo(report)
    })
}

async function inspect(name: string, flags: MatrixFlags, onProgress?: ProgressListener): Promise<InfoReport> {
  const a = await loadMatrix(name, flags, onProgress)
  if (a.format !== 'csc' || a.rows !== a.cols) refuseOrderingFlags(a, flags)
  return {
    matrix: summarize(name, a),
    norms: { one: norm(a, 'one'), infinity: norm(a, 'infinity'), frobenius: norm(a, 'frobenius'), max: norm(a, 'max') },
    ...(a.rows === a.cols &&
      (a.format === 'csc' ? compareOrderings(a, flags, onProgress) : { prediction: predictDense(a) })),
  }
}

/** An ordering that the user names is the only one tried. */
function compareOrderings(
  a: SparseMatrix,
  { ordering = 'auto', triangle, threads }: MatrixFlags,
  onProgress?: ProgressListener,
): Pick<InfoReport, 'prediction' | 'orderings'> {
  const matrix = orderable(a, triangle)
  const options = { threads, onProgress }
  if (ordering !== 'auto') {
    const only = compare(matrix, ordering, options)
    const { bandwidth, profile, milliseconds, ...prediction } = only
    return { prediction, orderings: [only] }
  }
  const prediction = predict(matrix.pattern, order(matrix, 'auto', options), options)
  return { prediction, orderings: ORDERINGS.map((name) => compare(matrix, name, options)) }
}

/** A column of L with k entries takes k² operations, and L is held in full storage. */
function predictDense(a: Matrix): Prediction {
  const n = a.rows
  return {
    ordering: 'natural',
    nnzL: (n * (n + 1)) / 2,
    flops: (flopWeight(a.dtype) * n * (n + 1) * (2 * n + 1)) / 6,
    bytes: n * n * bytesPerEntry(a.dtype),
  }
}

function printInfo({ matrix, norms, prediction, orderings }: InfoReport): void {
  const normRows: Row[] = [
    ['1-norm', significant(norms.one, 6)],
    ['∞-norm', significant(norms.infinity, 6)],
    ['Frobenius norm', significant(norms.frobenius, 6)],
    ['Largest entry', significant(norms.max, 6)],
  ]
  printTable(matrix.name, describeMatrix(matrix), [normRows, prediction && !orderings ? denseRows(prediction) : []])
  if (!orderings) return
  printColumns(HEADING, orderings.map(comparisonCells))
  const notes = [
    ...(prediction && orderings.length > 1 ? [explainChoice(prediction, orderings)] : []),
    ...(matrix.symmetry === 'general' ? ['L is the Cholesky factor of the pattern made symmetric.'] : []),
  ]
  if (notes.length > 0) console.log(`\n  ${notes.join('\n  ')}`)
}

/** `auto` keeps the better of what it tries, so if dissection has less work it was not tried. */
function explainChoice({ ordering, flops }: Prediction, orderings: Comparison[]): string {
  const isSkipped = orderings.some((other) => other.ordering === 'nested-dissection' && other.flops < flops)
  return `auto picks ${ordering}${isSkipped ? ': at this size, dissection is expected to cost more time than it saves' : ''}.`
}

function denseRows({ nnzL, flops, bytes }: Prediction): Row[] {
  return [
    ['Entries of L', count(nnzL), 'predicted for a Cholesky factor'],
    ['Work', withPrefix(flops, 'flop')],
    ['Memory', withPrefix(bytes, 'B')],
  ]
}

const HEADING = ['Ordering', 'Entries of L', 'Work', 'Memory', 'Bandwidth', 'Time']

function comparisonCells({
  ordering,
  nnzL,
  flops,
  bytes,
  bytesAtLeast,
  bandwidth,
  milliseconds,
}: Comparison): string[] {
  const memory = `${bytesAtLeast ? '≥ ' : ''}${withPrefix(bytes, 'B')}`
  return [ordering, count(nnzL), withPrefix(flops, 'flop'), memory, count(bandwidth), duration(milliseconds)]
}
