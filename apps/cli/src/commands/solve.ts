import {
  type Analysis,
  ChollaError,
  type KernelChoice,
  type Matrix,
  type ProgressListener,
  type SolveOptions,
} from 'cholla'
import { type Command, Option } from 'commander'
import { type Factor, isFactor, loadSaved } from '../factor/factors.ts'
import { EXIT_NUMERICAL } from '../failure.ts'
import { checkOutput } from '../files/destination.ts'
import { asRightHandSide, loadMatrix } from '../files/load.ts'
import { formatOption, type SaveFlags, saveMatrix } from '../files/save.ts'
import { addKernelFlags, chosenKernels, type KernelFlags } from '../flags/kernels.ts'
import { type MatrixFlags, matrixCommand, type OrderingName } from '../flags/matrix.ts'
import { addMemoryFlags, checkMemoryFlags, type MemoryFlags, outOfCoreOf } from '../flags/memory.ts'
import { STANDARD_STREAM } from '../flags/reading.ts'
import { needsSquareSparse } from '../matrix/orderings.ts'
import { summarize } from '../matrix/summary.ts'
import { printJson } from '../output/print.ts'
import { withProgress } from '../output/progress.ts'
import { knownSystem } from '../solve/known-solution.ts'
import { printSolveReport, type SolveReport } from '../solve/report.ts'
import { type System, solveByFactor, solveSystem } from '../solve/solving.ts'

const PRECISIONS = ['double', 'mixed'] as const

interface SolveFlags extends Omit<MatrixFlags, 'ordering'>, KernelFlags, MemoryFlags, SaveFlags {
  ordering?: OrderingName | 'colamd'
  rhsMember?: string
  factor?: string
  output?: string
  precision?: (typeof PRECISIONS)[number]
}

export function addSolve(program: Command): void {
  addMemoryFlags(addKernelFlags(matrixCommand(program, 'solve', ['colamd'])))
    .description('solve A x = b and check the answer')
    .argument('[b]', 'a file of right-hand sides; without it, solve for a known x')
    .option('--factor <file>', 'use what cholla factor saved; with a factor, A may be left out')
    .addOption(
      new Option('--precision <name>', 'mixed factors in single precision and refines to double').choices(PRECISIONS),
    )
    .option('--rhs-member <name>', "the member that holds b, in the file of b or else of A, such as 'b'")
    .option('-o, --output <file>', 'write x, in the format that the name ends in, or - for standard output')
    .addOption(formatOption())
    .action(async (a: string, named: string | undefined, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<SolveFlags>()
      const b = named ?? (flags.rhsMember === undefined ? undefined : a)
      checkFiles(a, b, flags)
      checkMemoryFlags(flags)
      if (flags.factor !== undefined && flags.ordering !== undefined) throw forNewFactor('--ordering')
      const report = await withProgress((onProgress) => run(a, b, flags, onProgress))
      if (flags.json) printJson(report)
      else if (flags.output !== STANDARD_STREAM) printSolveReport(report)
      else printDoubts(report)
      if (isInaccurate(report)) process.exitCode = EXIT_NUMERICAL
    })
}

function checkFiles(a: string, b: string | undefined, flags: SolveFlags): void {
  if (a === STANDARD_STREAM && b === STANDARD_STREAM) {
    throw new ChollaError('INVALID_ARGUMENT', 'Standard input can be read once. Give A or b as a file')
  }
  if (flags.output !== undefined) checkOutput(flags.output, [a, b ?? a, flags.factor ?? a], flags)
  else if (flags.to !== undefined) throw new ChollaError('INVALID_ARGUMENT', '--to goes with --output')
}

function forNewFactor(flag: string): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `${flag} is for a new factor, and cannot go with --factor`)
}

/** What the report would have said, when x takes its place. */
function printDoubts({ warnings, backwardError }: SolveReport): void {
  if (backwardError === null) console.error('cholla: note: no backward error can be computed without A')
  for (const { message } of warnings) console.error(`cholla: warning: ${message}`)
}

function isInaccurate({ warnings }: Pick<SolveReport, 'warnings'>): boolean {
  return warnings.some(({ code }) => code === 'INACCURATE')
}

async function run(
  first: string,
  second: string | undefined,
  flags: SolveFlags,
  onProgress?: ProgressListener,
): Promise<SolveReport> {
  const kernels = await chosenKernels(flags)
  const started = performance.now()
  const saved = flags.factor === undefined ? undefined : await loadSaved(flags.factor, flags, kernels)
  const load = saved && performance.now() - started
  const factor = saved && isFactor(saved) ? saved : undefined
  try {
    if (factor && flags.precision !== undefined) throw forNewFactor('--precision')
    const reading = performance.now()
    const operand = await loadMatrix(first, flags, onProgress)
    const isAlone = factor && second === undefined && (operand.rows !== operand.cols || operand.rows === 1)
    const { x, report } = isAlone
      ? solveByFactor(factor, asRightHandSide(first, operand, factor.permutation.length), reading)
      : solveSystem(
          await systemOf(first, operand, second, flags, onProgress),
          { ...optionsFor(saved, flags, kernels), onProgress },
          reading,
        )
    const solved = performance.now()
    const output = isInaccurate(report) ? undefined : flags.output
    if (output !== undefined) await saveMatrix(output, x, flags)
    const ended = performance.now()
    const write = output === undefined ? undefined : ended - solved
    const milliseconds = { load, ...report.milliseconds, write, total: ended - started }
    return { ...report, milliseconds, factor: flags.factor, output }
  } finally {
    factor?.close?.()
  }
}

async function systemOf(
  name: string,
  a: Matrix,
  nameOfB: string | undefined,
  flags: SolveFlags,
  onProgress?: ProgressListener,
): Promise<System> {
  if (flags.factor !== undefined && a.rows !== a.cols) {
    const message = `This solve needs A, and ${name} is ${a.rows} × ${a.cols}. Give a square A, and then b`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  if (flags.ordering === 'matching' && a.rows !== a.cols) throw needsSquareSparse('--ordering matching', a)
  if (flags.ordering === 'colamd' && a.rows === a.cols) {
    throw new ChollaError('INVALID_ARGUMENT', '--ordering colamd is for matrices that are not square. Leave it out')
  }
  const matrix = summarize(name, a)
  if (nameOfB === undefined) return { a, matrix, ...knownSystem(a, flags.triangle) }
  const b = await loadMatrix(nameOfB, { ...flags, dtype: undefined, member: flags.rhsMember }, onProgress)
  return { a, matrix, b: asRightHandSide(nameOfB, b, a.rows) }
}

/** A saved factor took the kernels and the bounds on memory as it was loaded. */
function optionsFor(
  saved: Factor | Analysis | undefined,
  flags: SolveFlags,
  kernels: KernelChoice | undefined,
): SolveOptions {
  const { ordering, triangle, threads, precision, maxFactorBytes } = flags
  if (saved && isFactor(saved)) return { factor: saved, triangle, threads }
  return {
    analysis: saved,
    ordering,
    triangle,
    threads,
    kernels,
    precision,
    maxFactorBytes,
    outOfCore: outOfCoreOf(flags),
  }
}
