/** The command line. */
import { Argument, Command, InvalidArgumentError, Option } from 'commander'
import { runSuites } from './harness/run.ts'
import type { Settings } from './harness/suite.ts'
import { progressDisplay } from './output/progress.ts'
import { formatHeader, formatSuite } from './output/terminal.ts'
import { matrixSet } from './problems/matrices.ts'
import { SUITES } from './suites/index.ts'

const EXIT_REJECTED = 1

/** Times drift by tens of percent on a shared machine, and the best of five is usually steady to a few. */
const DEFAULT_REPEATS = 5

export function command(): Command {
  const names = SUITES.map(({ name }) => name)
  return new Command('cholla-bench')
    .description('Measures Cholla beside native libraries, and holds the figures against their targets.')
    .addArgument(new Argument('[suites...]', 'the suites to run, by default all').choices(names))
    .option('-q, --quick', 'small problems that need no corpus')
    .option('-r, --repeats <count>', 'timed runs of each contender', parseCount, DEFAULT_REPEATS)
    .option(
      '-s, --sizes <n...>',
      'orders of the dense matrices, and the smaller orders in the growth suite',
      appendCount,
    )
    .option('-m, --matrices <names...>', 'gallery names, corpus names, Matrix Market files, or folders of them')
    .option('--without <names...>', 'matrices to leave out, which marks their figures as incomplete')
    .option('--factorizations <count>', 'the length of the loop in the overhead suite', parseCount)
    .addOption(new Option('--corpus <folder>', 'the folder that holds matrices/reference.json').env('CHOLLA_CORPUS'))
    .option('--json', 'print one JSON report instead of tables')
    .addHelpText(
      'after',
      ['\nSuites:', ...SUITES.map(({ name, summary }) => `  ${name.padEnd(12)}${summary}`)].join('\n'),
    )
    .exitOverride()
    .action(run)
}

async function run(names: string[], { json, ...settings }: Settings & { json?: boolean }): Promise<void> {
  matrixSet(settings, {}) // Refuses a mistyped name before the first suite, not after it.
  if (!settings.matrices) matrixSet({ ...settings, matrices: settings.without }, {})
  const suites = names.length > 0 ? names.flatMap((name) => SUITES.filter((suite) => suite.name === name)) : SUITES
  const progress = progressDisplay()
  const report = await runSuites(suites, settings, {
    onHeader: (header) => console[json ? 'error' : 'log'](formatHeader(header)),
    onProgress: progress.update,
    onSuite(suite) {
      progress.clear()
      if (!json) console.log(formatSuite(suite))
    },
  }).finally(progress.clear)
  if (json) console.log(JSON.stringify(report, null, 2))
  if (report.suites.some(({ rejected }) => rejected.length > 0)) process.exitCode = EXIT_REJECTED
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.')
  return Number(text)
}

function appendCount(text: string, counts: number[] = []): number[] {
  return [...counts, parseCount(text)]
}
