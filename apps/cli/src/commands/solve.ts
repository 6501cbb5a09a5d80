import { ChollaError, type Progress, type ProgressListener, solve } from 'cholla'
import { type Command, Option } from 'commander'
import { EXIT_NUMERICAL } from '../failure.ts'
import { chosenKernels, KERNELS, type KernelFlags } from '../kernels.ts'
import { forwardError, knownSystem } from '../known-solution.ts'
import { loadMatrix, loadRightHandSide } from '../load.ts'
import { byteSize } from '../numbers.ts'
import { type MatrixOptions, matrixCommand } from '../options.ts'
import { printJson } from '../print.ts'
import { withProgress } from '../progress.ts'
import { STANDARD_STREAM } from '../reading.ts'
import { checkOutput, formatOption, type SaveFlags, saveMatrix } from '../save.ts'
import { printSolveReport, type SolveReport } from '../solve-report.ts'
import { summarize } from '../summary.ts'

const PRECISIONS = ['double', 'mixed'] as const

interface SolveFlags extends MatrixOptions, KernelFlags, SaveFlags {
  rhsMember?: string
  maxFactorBytes?: number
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
    .option('--max-factor-bytes <size>', 'the most memory that the factor may take, such as 8G', byteSize)
    .option('--rhs-member <name>', "the member that holds b, in the file of b or else of A, such as 'b'")
    .option('-o, --output <file>', 'write x, in the format that the name ends in, or - for standard output')
    .addOption(formatOption())
    .action(async (a: string, named: string | undefined, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<SolveFlags>()
      const b = named ?? (flags.rhsMember === undefined ? undefined : a)
      checkFiles(a, b, flags)
      const report = await withProgress((onProgress) => run(a, b, flags, onProgress))
      if (flags.json) printJson(report)
      else if (flags.output !== STANDARD_STREAM) printSolveReport(report)
      else for (const { message } of report.warnings) console.error(`cholla: warning: ${message}`)
      if (isInaccurate(report)) process.exitCode = EXIT_NUMERICAL
    })
}

function checkFiles(a: string, b: string | undefined, flags: SolveFlags): void {
  if (a === STANDARD_STREAM && b === STANDARD_STREAM) {
    throw new ChollaError('INVALID_ARGUMENT', 'Standard input can be read once. Give A or b as a file')
  }
  if (flags.output !== undefined) checkOutput(flags.output, [a, b ?? a], flags)
  else if (flags.to !== undefined) throw new ChollaError('INVALID_ARGUMENT', '--to goes with --output')
}

function isInaccurate({ warnings }: Pick<SolveReport, 'warnings'>): boolean {
  return warnings.some(({ code }) => code === 'INACCURATE')
}

async function run(
  nameOfA: string,
  nameOfB: string | undefined,
  flags: SolveFlags,
  showProgress?: ProgressListener,
): Promise<SolveReport> {
  const { ordering, triangle, threads, precision, maxFactorBytes, output } = flags
  const flagsOfB = { ...flags, dtype: undefined, member: flags.rhsMember }
  const kernels = await chosenKernels(flags)
  const started = performance.now()
  const a = await loadMatrix(nameOfA, flags, showProgress)
  const { b, solution } =
    nameOfB === undefined
      ? knownSystem(a, triangle)
      : { b: await loadRightHandSide(nameOfB, a, flagsOfB, showProgress), solution: undefined }
  const matrix = summarize(nameOfA, a)
  const loaded = performance.now()

  let factored = loaded
  function onProgress(progress: Progress): void {
    if (progress.phase === 'solve' && progress.fraction === 0) factored = performance.now()
    showProgress?.(progress)
  }
  const result = solve(a, b, { ordering, triangle, threads, kernels, precision, maxFactorBytes, onProgress })
  const solved = performance.now()

  const { x, method, stage, inertia, backwardError, rank, residualNorm, warnings } = result
  const isUnique = rank === undefined || rank === a.cols
  const { milliseconds: factor, ...stats } = result.stats
  const written = isInaccurate(result) ? undefined : output
  if (written !== undefined) await saveMatrix(written, x, flags)
  const ended = performance.now()

  return {
    matrix,
    rightHandSides: b.cols,
    method,
    stage,
    inertia,
    ordering: result.ordering ?? (a.format === 'csc' && method === 'lu' ? 'markowitz' : 'natural'),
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
