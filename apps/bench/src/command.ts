/** The command line. */
import { ChollaError } from '@cholla/core'
import { Command, InvalidArgumentError, Option } from 'commander'
import { serve } from './browser/server.ts'
import { MATRIX_SUITE, PROGRAM_SUITE, planFor, QUICK_SUITES, type Request } from './harness/plan.ts'
import { type Report, runSuites } from './harness/run.ts'
import { checkDestinations, writeWhole } from './output/files.ts'
import { formatTally, printable, printableLines } from './output/format.ts'
import { formatJson } from './output/json.ts'
import { progressDisplay } from './output/progress.ts'
import { formatHeader, formatSuite } from './output/terminal.ts'
import { SUITES } from './suites/index.ts'

const EXIT_REJECTED = 1

/** Any that common development servers leave free would do. */
const PAGE_PORT = 4650

interface Outputs {
  readonly json?: boolean
  readonly jsonFile?: string
  readonly html?: string
}

const EXAMPLES = `
Examples:
  cholla-bench                          a quick run, in about a minute, of the suites marked *
  cholla-bench my.mtx folder/           the suite ${MATRIX_SUITE} on your matrices
  cholla-bench indefinite kkt.mtx.gz    another suite on your matrix
  cholla-bench model.mps models/        the suite ${PROGRAM_SUITE} on your linear programs
  cholla-bench all --html report.html   all but the largest suites, with plots
  cholla-bench page                     solve in your browser, and see the patterns of A and L`

export function command(usageExitCode: number): Command {
  const width = Math.max(...SUITES.map(({ name }) => name.length))
  const suites = SUITES.map(
    ({ name, summary }) => `${QUICK_SUITES.includes(name) ? '*' : ' '} ${name.padEnd(width)}  ${summary}`,
  )
  const program = new Command('cholla-bench')
    .description('Measures Cholla beside other libraries, and holds the figures against their targets.')
    .argument(
      '[what...]',
      "suites or 'all', and Matrix Market or MPS files, folders of them, gallery names or corpus names",
    )
    .option('-q, --quick', 'small problems that need no corpus, in the suites that have them')
    .option(
      '-r, --repeats <count>',
      'timed runs of each contender (default: 5, or fewer on a slow problem)',
      parseCount,
    )
    .option('-s, --sizes <n...>', 'sizes of the generated problems, such as the orders of dense matrices', appendCount)
    .option('-m, --matrices <names...>', 'matrices, even if they are called like a suite')
    .option('--without <names...>', 'matrices or linear programs to leave out, which marks their figures as incomplete')
    .option('--factorizations <count>', 'the length of the loop in the overhead suite', parseCount)
    .addOption(new Option('--corpus <folder>', 'the folder that holds matrices/reference.json').env('CHOLLA_CORPUS'))
    .option('--html <file>', 'write a self-contained report with plots')
    .option('--json-file <file>', 'write the report as JSON')
    .option('--json', 'print the report as JSON instead of tables')
    .addHelpText('after', ['\nSuites:', ...suites, EXAMPLES].join('\n'))
    .configureOutput({ outputError: (message, write) => write(printableLines(message)) })
    .exitOverride(({ exitCode }) => process.exit(exitCode && usageExitCode))
    .enablePositionalOptions()
    .action(run)
  program
    .command('page')
    .description('serve a page that shows and solves a matrix in your browser')
    .option('-p, --port <number>', 'the port, on this machine only; 0 takes any free one', parsePort, PAGE_PORT)
    .action(servePage)
  return program
}

async function servePage({ port }: { port: number }): Promise<void> {
  // Loaded only here, since it holds the page's scripts.
  const { pageSite } = await import('./page/site.ts')
  const { address } = await serve(pageSite(), port)
  console.log(`The page is at ${address} (Ctrl-C stops it)`)
}

async function run(words: string[], { json, jsonFile, html, ...options }: Request & Outputs): Promise<void> {
  const { suites, settings, inputs } = planFor(words, options)
  checkDestinations(
    [jsonFile, html].filter((path) => path !== undefined),
    inputs,
  )

  const progress = progressDisplay()
  const report = await runSuites(suites, settings, {
    onHeader: (header) => console[json ? 'error' : 'log'](formatHeader(header)),
    onProgress: progress.update,
    onSuite(suite) {
      progress.clear()
      if (!json) console.log(formatSuite(suite))
    },
  }).finally(progress.clear)
  console.log(json ? formatJson(report) : `\nTargets: ${formatTally(report.suites)}.`)

  if (jsonFile) await save(jsonFile, formatJson(report))
  // Loaded only now, so that the plotting library weighs on no measurement.
  if (html) await save(html, (await import('./output/html/page.ts')).formatPage(report))

  if (report.suites.some(({ rejected }) => rejected.length > 0)) process.exitCode = EXIT_REJECTED
  else if ((settings.matrices || settings.programs) && isEmpty(report)) {
    throw new ChollaError('INVALID_ARGUMENT', 'Nothing was measured: every input was left out')
  }
}

async function save(path: string, text: string): Promise<void> {
  await writeWhole(path, text)
  console.error(`Wrote ${printable(path)}`)
}

function isEmpty({ suites }: Report): boolean {
  return suites.every(({ tables }) => tables.every(({ rows }) => rows.length === 0))
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.')
  return Number(text)
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text)
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.')
}

function appendCount(text: string, counts: number[] = []): number[] {
  return [...counts, parseCount(text)]
}
