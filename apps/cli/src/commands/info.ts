import { analyze, type Matrix, type NormKind, norm, type ProgressListener } from 'cholla'
import type { Command } from 'commander'
import { isComplex, isSingle } from '../entries.ts'
import { loadMatrix } from '../load.ts'
import { type MatrixOptions, matrixCommand } from '../options.ts'
import { count, printJson, printTable, type Row, significant, withPrefix } from '../print.ts'
import { withProgress } from '../progress.ts'
import { describeMatrix, type MatrixSummary, summarize } from '../summary.ts'

interface Prediction {
  ordering: string
  nnzL: number
  flops: number
  bytes: number
}

/** The result of `cholla info`, as `--json` prints it. */
interface InfoReport {
  matrix: MatrixSummary
  norms: Record<NormKind, number>
  /** Only for a square matrix. */
  prediction?: Prediction
}

export function addInfo(program: Command): void {
  matrixCommand(program, 'info')
    .description('describe a matrix and predict the cost of factoring it')
    .action(async (name: string, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<MatrixOptions>()
      const report = await withProgress((onProgress) => inspect(name, flags, onProgress))
      if (flags.json) printJson(report)
      else printInfo(report)
    })
}

async function inspect(name: string, flags: MatrixOptions, onProgress?: ProgressListener): Promise<InfoReport> {
  const a = await loadMatrix(name, flags.dtype, onProgress)
  return {
    matrix: summarize(name, a),
    norms: { one: norm(a, 'one'), infinity: norm(a, 'infinity'), frobenius: norm(a, 'frobenius'), max: norm(a, 'max') },
    prediction: a.rows === a.cols ? predict(a, flags, onProgress) : undefined,
  }
}

function predict(a: Matrix, flags: MatrixOptions, onProgress?: ProgressListener): Prediction {
  if (a.format === 'dense') return predictDense(a)
  const { ordering, nnzL, flops, bytes } = analyze(a, {
    ordering: flags.ordering,
    triangle: flags.triangle,
    onProgress,
  })
  return { ordering, nnzL, flops, bytes }
}

/** A column of L with k entries takes k² operations, and L is held in full storage. */
function predictDense(a: Matrix): Prediction {
  const n = a.rows
  const width = isComplex(a) ? 2 : 1
  return {
    ordering: 'natural',
    nnzL: (n * (n + 1)) / 2,
    flops: (width ** 2 * n * (n + 1) * (2 * n + 1)) / 6,
    bytes: n * n * width * (isSingle(a) ? 4 : 8),
  }
}

function printInfo({ matrix, norms, prediction }: InfoReport): void {
  const normRows: Row[] = [
    ['1-norm', significant(norms.one, 6)],
    ['∞-norm', significant(norms.infinity, 6)],
    ['Frobenius norm', significant(norms.frobenius, 6)],
    ['Largest entry', significant(norms.max, 6)],
  ]
  printTable(matrix.name, describeMatrix(matrix), [normRows, prediction ? predictionRows(matrix, prediction) : []])
}

function predictionRows({ symmetry }: MatrixSummary, { ordering, nnzL, flops, bytes }: Prediction): Row[] {
  return [
    ['Ordering', ordering, symmetry === 'general' ? 'with the pattern made symmetric' : undefined],
    ['Entries of L', count(nnzL), 'predicted for a Cholesky factor'],
    ['Work', withPrefix(flops, 'flop')],
    ['Memory', withPrefix(bytes, 'B')],
  ]
}
