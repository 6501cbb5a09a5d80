import { type LinprogOptions, linprog } from 'cholla'
import { type MpsOptions, type MpsProgram, readMps } from 'cholla/node'
import { type Command, Option } from 'commander'
import { EXIT_NUMERICAL } from '../failure.ts'
import { checkOutput } from '../files/destination.ts'
import { fromStandardInput } from '../files/load.ts'
import { addKernelFlags, chosenKernels, type KernelFlags } from '../flags/kernels.ts'
import { threadsOption } from '../flags/matrix.ts'
import { factorLimitOption } from '../flags/memory.ts'
import { fraction, wholeNumber } from '../flags/numbers.ts'
import { addLimitFlags, limitsOf, STANDARD_STREAM } from '../flags/reading.ts'
import { iterationPrinter } from '../lp/iterations.ts'
import { printLpReport, summarizeModel } from '../lp/report.ts'
import { saveSolution } from '../lp/solution.ts'
import { printJson } from '../output/print.ts'

interface LpFlags extends Omit<LinprogOptions, 'kernels'>, Omit<MpsOptions, 'integers'>, KernelFlags {
  json?: boolean
  output?: string
  quiet?: boolean
  relax?: boolean
}

const METHODS = ['auto', 'normal-equations', 'augmented-system']

export function addLp(program: Command): void {
  const lp = program
    .command('lp')
    .description('solve a linear program by an interior point method')
    .argument('<model>', 'an MPS file, plain or gzipped, or - for standard input')
    .optionsGroup('Reading:')
    .option('--relax', 'read integer variables as continuous')
    .option('--rhs <name>', 'the set of RHS to read (default: the first)')
    .option('--ranges <name>', 'the same for RANGES')
    .option('--bounds <name>', 'the same for BOUNDS')
  addKernelFlags(addLimitFlags(lp).optionsGroup('Options:'))
    .option('--tolerance <number>', 'the most that the residuals and the gap may be (default: 1e-8)', fraction)
    .option('--max-iterations <count>', 'the most iterations (default: 200)', wholeNumber(1))
    .addOption(new Option('--method <name>', 'how the Newton direction is found').choices(METHODS))
    .addOption(
      new Option('--precision <name>', 'mixed factors in single precision while it can').choices(['double', 'mixed']),
    )
    .option('--correctors <count>', 'the most centrality correctors in an iteration', wholeNumber(0))
    .option('--no-presolve', 'solve the model as it is given')
    .addOption(threadsOption())
    .addOption(factorLimitOption())
    .option('-o, --output <file>', 'write an optimal solution as CSV, or - for standard output')
    .option('-q, --quiet', 'print no table of iterations')
    .action((name: string, _: unknown, command: Command) => run(name, command.optsWithGlobals<LpFlags>()))
}

async function run(name: string, flags: LpFlags): Promise<void> {
  const { tolerance, maxIterations, method, precision, correctors, presolve, threads, maxFactorBytes } = flags
  if (flags.output !== undefined) checkOutput(flags.output, [name], flags)
  const kernels = await chosenKernels(flags)
  const options = {
    tolerance,
    maxIterations,
    method,
    precision,
    correctors,
    presolve,
    threads,
    maxFactorBytes,
    kernels,
  }
  const started = performance.now()
  const model = await loadModel(name, flags)
  const loaded = performance.now()
  const result = linprog(model, { ...options, onIteration: flags.quiet ? undefined : iterationPrinter() })
  const solved = performance.now()

  const output = result.status === 'optimal' ? flags.output : undefined
  if (output !== undefined) await saveSolution(output, model, result)
  if (result.status !== 'optimal') process.exitCode = EXIT_NUMERICAL
  const { x, duals, reducedCosts, certificate, log, ...outcome } = result
  const milliseconds = { read: loaded - started, solve: solved - loaded, total: performance.now() - started }
  const report = { model: summarizeModel(name, model), ...outcome, milliseconds, output }
  if (flags.json) printJson({ ...report, certificate: certificate && [...certificate], log })
  else if (flags.output !== STANDARD_STREAM) printLpReport(report)
  else if (output === undefined) console.error(`cholla: ${result.status}. ${result.message}`)
}

function loadModel(name: string, flags: LpFlags): Promise<MpsProgram> {
  const { relax, rhs, ranges, bounds } = flags
  const options: MpsOptions = { integers: relax ? 'relax' : 'refuse', rhs, ranges, bounds, ...limitsOf(flags) }
  return name === STANDARD_STREAM ? fromStandardInput((input) => readMps(input, options)) : readMps(name, options)
}
