/** The matrix that a command works on, and the flags that go with it. */
import type { Triangle } from 'cholla'
import { type Command, Option } from 'commander'
import { wholeNumber } from './numbers.ts'
import { addReadingFlags, type ReadFlags } from './reading.ts'

export const MATRIX_HELP = 'a file, - for standard input, or a model problem such as laplace2d:100'

/** Those that read only the pattern, which `info` compares. */
export const ORDERINGS = ['natural', 'rcm', 'amd', 'nested-dissection'] as const

export type OrderingName = 'auto' | (typeof ORDERINGS)[number] | 'matching'

export interface MatrixFlags extends ReadFlags {
  json?: boolean
  ordering?: OrderingName
  threads?: number
  triangle?: Triangle
}

/** A subcommand whose first argument is a matrix. It may take `more` orderings than those of a square one. */
export function matrixCommand(program: Command, name: string, more: readonly string[] = []): Command {
  const orderings = ['auto', ...ORDERINGS, 'matching', ...more]
  return addReadingFlags(program.command(name))
    .argument('<A>', MATRIX_HELP)
    .addOption(new Option('--ordering <name>', 'the ordering of a sparse matrix').choices(orderings))
    .addOption(new Option('--triangle <side>', 'use one triangle of a general matrix').choices(['lower', 'upper']))
    .addOption(threadsOption())
}

export function threadsOption(): Option {
  return new Option('--threads <count>', 'the most threads to use (default: every core)').argParser(wholeNumber(1))
}
