import { statSync } from 'node:fs'
import { ChollaError, type ProgressListener } from 'cholla'
import { saveFactor } from 'cholla/node'
import { type Command, Option } from 'commander'
import { factorize, METHODS, type MethodFlags } from '../factor/factorize.ts'
import { conditionOf, isFactor, methodOf } from '../factor/factors.ts'
import { type FactorReport, printFactorReport } from '../factor/report.ts'
import { checkDestination } from '../files/destination.ts'
import { withCleanInterrupt } from '../files/interrupt.ts'
import { loadMatrix } from '../files/load.ts'
import { addKernelFlags, chosenKernels, type KernelFlags } from '../flags/kernels.ts'
import { matrixCommand } from '../flags/matrix.ts'
import { addMemoryFlags, checkMemoryFlags } from '../flags/memory.ts'
import { summarize } from '../matrix/summary.ts'
import { printJson } from '../output/print.ts'
import { withProgress } from '../output/progress.ts'
import { speedOf } from '../output/report-rows.ts'

interface FactorFlags extends MethodFlags, KernelFlags {
  output: string
}

export function addFactor(program: Command): void {
  addMemoryFlags(addKernelFlags(matrixCommand(program, 'factor')))
    .description('factor A and save the factor, for solve --factor')
    .addOption(new Option('--method <name>', 'auto is Cholesky, else LDLᵀ, else LU').choices(METHODS).default('auto'))
    .requiredOption('-o, --output <file>', 'the factor file to write')
    .action(async (a: string, _: unknown, command: Command) => {
      const flags = command.optsWithGlobals<FactorFlags>()
      checkFlags(flags)
      checkDestination(flags.output, [a])
      const report = await withProgress((onProgress) => run(a, flags, onProgress))
      if (flags.json) printJson(report)
      else printFactorReport(report)
    })
}

function checkFlags(flags: FactorFlags): void {
  const { method, triangle, memory, maxFactorBytes, kernels } = flags
  checkMemoryFlags(flags)
  if (method === 'lu' && triangle !== undefined) {
    throw new ChollaError('INVALID_ARGUMENT', '--method lu reads all of A, and cannot go with --triangle')
  }
  if (method === 'analysis' && (memory ?? maxFactorBytes ?? kernels) !== undefined) {
    const message = '--method analysis makes no factor. Give --memory, --max-factor-bytes and --kernels to cholla solve'
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
}

async function run(name: string, flags: FactorFlags, onProgress?: ProgressListener): Promise<FactorReport> {
  const { threads, output } = flags
  const kernels = await chosenKernels(flags)
  const started = performance.now()
  const a = await loadMatrix(name, flags, onProgress)
  const matrix = summarize(name, a)
  const loaded = performance.now()
  const { result, ordering } = factorize(a, flags, { threads, kernels, onProgress })
  const made = performance.now()
  const factor = isFactor(result) ? result : undefined
  try {
    const condition = factor && conditionOf(factor)
    const checked = performance.now()
    await withCleanInterrupt((signal) => saveFactor(output, result, { signal }))
    const ended = performance.now()

    const { nnzL, flops, bytes } = isFactor(result) ? result.stats : result
    const factoring = factor?.stats.milliseconds
    return {
      matrix,
      method: factor ? methodOf(factor) : 'analysis',
      ordering,
      nnzL,
      flops,
      bytes,
      ...factor?.stats,
      gflops: factor && speedOf(factor.stats),
      milliseconds: {
        read: loaded - started,
        analyze: made - loaded - (factoring ?? 0),
        factor: factoring,
        check: factor && checked - made,
        write: ended - checked,
        total: ended - started,
      },
      ...(condition ?? { warnings: [] }),
      output,
      fileBytes: statSync(output).size,
    }
  } finally {
    factor?.close?.()
  }
}
