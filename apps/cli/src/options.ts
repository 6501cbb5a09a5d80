/** The arguments and options that commands share. */
import type { DType, Triangle } from 'cholla'
import { type Command, Option } from 'commander'

const DTYPES: readonly DType[] = ['float32', 'float64', 'complex64', 'complex128']
const ORDERINGS = ['auto', 'amd', 'natural'] as const

export interface MatrixOptions {
  json?: boolean
  dtype?: DType
  ordering?: (typeof ORDERINGS)[number]
  triangle?: Triangle
}

/** A subcommand whose first argument is a matrix. */
export function matrixCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<A>', 'a Matrix Market file, or a model problem such as laplace2d:100')
    .addOption(new Option('--dtype <type>', 'the type of the entries').choices(DTYPES))
    .addOption(new Option('--ordering <name>', 'the ordering of a sparse matrix').choices(ORDERINGS))
    .addOption(new Option('--triangle <side>', 'use one triangle of a general matrix').choices(['lower', 'upper']))
}
