/** The arguments and options that commands share. */
import type { DType, Triangle } from 'cholla'
import { type Command, InvalidArgumentError, Option } from 'commander'

const DTYPES: readonly DType[] = ['float32', 'float64', 'complex64', 'complex128']
export const ORDERINGS = ['natural', 'rcm', 'amd', 'nested-dissection'] as const

export type OrderingName = 'auto' | (typeof ORDERINGS)[number]

export interface MatrixOptions {
  json?: boolean
  dtype?: DType
  ordering?: OrderingName
  threads?: number
  triangle?: Triangle
}

/** A subcommand whose first argument is a matrix. */
export function matrixCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument('<A>', 'a Matrix Market file, or a model problem such as laplace2d:100')
    .addOption(new Option('--dtype <type>', 'the type of the entries').choices(DTYPES))
    .addOption(new Option('--ordering <name>', 'the ordering of a sparse matrix').choices(['auto', ...ORDERINGS]))
    .addOption(new Option('--triangle <side>', 'use one triangle of a general matrix').choices(['lower', 'upper']))
    .option('--threads <count>', 'the most threads to use (default: every core)', wholeNumber(1))
}

/** The parser of an option that takes a whole number from `least` to `most`. */
export function wholeNumber(least: number, most?: number): (text: string) => number {
  return (text) => {
    const value = Number(text)
    if (/^\d+$/.test(text) && value >= least && value <= (most ?? value)) return value
    const range = most === undefined ? `${least} or more` : `from ${least} to ${most}`
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`)
  }
}
