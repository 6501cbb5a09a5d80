import { type Progress, type ProgressListener, solve } from 'cholla'
import { writeMatrix } from 'cholla/node'
import { type Command, Option } from 'commander'
import { checkDestination } from '../destination.ts'
import { EXIT_NUMERICAL } from '../failure.ts'
import { chosenKernels, KERNELS, type KernelFlags } from '../kernels.ts'
import { forwardError, knownSystem } from '../known-solution.ts'
import { loadMatrix, loadRightHandSide } from '../load.ts'
import { type MatrixOptions, matrixCommand } from '../options.ts'
import { printJson } from '../print.ts'
import { withProgress } from '../progress.ts'
import { printSolveReport, type SolveReport } from '../solve-report.ts'
import { summarize } from '../summary.ts'

const PRECISIONS = ['double', 'mixed'] as const

interface SolveFlags extends MatrixOptions, KernelFlags {
  output?: string
  precision?: (typeof PRECISIONS)[number]
}

export function addSolve(program: Command): void {
  matrixCommand(program, 'solve')
    .description('solve A x = b and check the answer')
    .argument('[b]', 'a file of right-hand sides; without it, solve for a known x')
    .addOption(new Option('--kernels <name>', 'the kernel set').choices(KERNELS))
    .option('--blas <library>', 'for native kernels: openblas, mkl, accelerate or a path')
    .addOption(
      new Option('--precision <name>', 'mixed factors in single precision and refines to double').choices(PRECISIONS),
    )
    .option('-o, --output <file>', 'write x as Matrix Market, gzipped if named .gz')
    .action(async (a: string, b: string | undefined, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<SolveFlags>()
      if (flags.output !== undefined) checkDestination(flags.output, b === undefined ? [a] : [a, b])
      const report = await withProgress((onProgress) => run(a, b, flags, onProgress))
      if (flags.json) printJson(report)
      else printSolveReport(report)
      if (isInaccurate(report)) process.exitCode = EXIT_NUMERICAL
    })
}

function isInaccurate({ warnings }: Pick<SolveReport, 'warnings'>): boolean {
  return warnings.some(({ code }) => code === 'INACCURATE')
}

async function run(
  nameOfA: string,
  nameOfB: string | undefined,
  { dtype, ordering, triangle, threads, precision, output, ...flags }: SolveFlags,
  showProgress?: ProgressListener,
): Promise<SolveReport> {
  const kernels = await chosenKernels(flags)
  const started = performance.now()
  const a = await loadMatrix(nameOfA, dtype, showProgress)
  const { b, solution } =
    nameOfB === undefined
      ? knownSystem(a, triangle)
      : { b: await loadRightHandSide(nameOfB, a, showProgress), solution: undefined }
  const matrix = summarize(nameOfA, a)
  const loaded = performance.now()

  let factored = loaded
  function onProgress(progress: Progress): void {
    if (progress.phase === 'solve' && progress.fraction === 0) factored = performance.now()
    showProgress?.(progress)
  }
  const result = solve(a, b, { ordering, triangle, threads, kernels, precision, onProgress })
  const solved = performance.now()

  const { x, method, stage, inertia, backwardError, rank, residualNorm, warnings } = result
  const isUnique = rank === undefined || rank === a.cols
  const { milliseconds: factor, ...stats } = result.stats
  const written = isInaccurate(result) ? undefined : output
  if (written !== undefined) await writeMatrix(written, x)
  const ended = performance.now()

  return {
    matrix,
    rightHandSides: b.cols,
    method,
    stage,
    inertia,
    ordering: result.ordering ?? 'natural',
    ...stats,
    gflops: factor > 0 ? stats.flops / factor / 1e6 : 0,
    milliseconds: {
      read: loaded - started,
      analyze: factored - loaded - factor,
      factor,
      solve: solved - factored,
      write: written === undefined ? undefined : ended - solved,
      total: ended - started,
    },
    rank,
    residualNorm,
    backwardError,
    forwardError: solution && isUnique ? forwardError(x, solution) : undefined,
    warnings,
    output: written,
  }
}
