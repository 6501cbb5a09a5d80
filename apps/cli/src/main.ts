#!/usr/bin/env node
import { Command } from 'commander'
import { version } from '../package.json'
import { addInfo } from './commands/info.ts'
import { addSolve } from './commands/solve.ts'
import { reportFailure } from './failure.ts'

const HELP = `
A matrix is a Matrix Market file, plain or gzipped, or a model problem:
laplace2d:k, laplace3d:k or brick3d:k.

Examples:
  cholla solve laplace3d:40
  cholla solve A.mtx b.mtx -o x.mtx
  cholla info A.mtx.gz --json

Exit status: 0 success, 1 numerical failure, 2 bad usage or input.`

const program = new Command('cholla')
  .description('Solve and inspect linear systems A x = b.')
  .version(version)
  .option('--json', 'print the result, or the error, as JSON')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => {} })
  .addHelpText('afterAll', HELP)
  .exitOverride()

addSolve(program)
addInfo(program)

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

try {
  await program.parseAsync()
} catch (error) {
  process.exitCode = reportFailure(error, program.opts().json === true)
}
