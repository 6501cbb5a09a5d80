import { Command } from 'commander'
import { version } from '../package.json'
import { addConvert } from './commands/convert.ts'
import { addFactor } from './commands/factor.ts'
import { addInfo } from './commands/info.ts'
import { addLp } from './commands/lp.ts'
import { addSolve } from './commands/solve.ts'
import { addSpy } from './commands/spy.ts'
import { reportFailure } from './failure.ts'

const HELP = `
A matrix is a Matrix Market, Harwell-Boeing or Rutherford-Boeing file or a table,
plain, gzipped or in a tar archive; - for standard input; or a model problem:
laplace2d:k, laplace3d:k, brick3d:k, lshape:k, neumann:k or bucky.

Examples:
  cholla solve laplace3d:40
  cholla solve A.mtx b.mtx -o x.mtx
  cholla factor A.mtx -o A.cholla
  cholla solve --factor A.cholla A.mtx b.mtx
  cholla info A.mtx.gz --json
  cholla spy laplace2d:100 --ordering rcm -o pattern.png
  cholla convert bcsstk14.tar.gz bcsstk14.rb
  cholla lp model.mps -o solution.csv

Exit status: 0 success, 1 numerical failure or no optimum, 2 bad usage or input.`

/** Carries out one command line, and sets `process.exitCode` if it fails. */
export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command('cholla')
    .description('Solve and inspect linear systems A x = b, and solve linear programs.')
    .version(version)
    .option('--json', 'print the result, or the error, as JSON')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .addHelpText('afterAll', HELP)
    .exitOverride()
  addSolve(program)
  addFactor(program)
  addInfo(program)
  addSpy(program)
  addConvert(program)
  addLp(program)
  try {
    await program.parseAsync(args, { from: 'user' })
  } catch (error) {
    process.exitCode = reportFailure(error, program.opts().json === true)
  }
}
