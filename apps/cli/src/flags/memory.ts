/** The flags that bound the memory of a factor. */
import { ChollaError, type OutOfCoreOptions } from 'cholla'
import { type Command, Option } from 'commander'
import { byteSize } from './numbers.ts'

export interface MemoryFlags {
  maxFactorBytes?: number
  memory?: number
  folder?: string
}

export function addMemoryFlags(command: Command): Command {
  return command
    .addOption(factorLimitOption())
    .option('--memory <size>', 'keep a sparse Cholesky or LDLᵀ factor on disk if it would take more', byteSize)
    .option('--folder <dir>', 'where --memory keeps the factor (default: the temporary folder)')
}

export function factorLimitOption(): Option {
  const help = 'the most memory that the factor may take, such as 8G'
  return new Option('--max-factor-bytes <size>', help).argParser(byteSize)
}

export function checkMemoryFlags({ memory, folder }: MemoryFlags): void {
  if (folder !== undefined && memory === undefined)
    throw new ChollaError('INVALID_ARGUMENT', '--folder goes with --memory')
}

export function outOfCoreOf({ memory, folder }: MemoryFlags): OutOfCoreOptions | undefined {
  return memory === undefined ? undefined : { memoryBytes: memory, folder }
}

/** For a factor that cannot go to disk, `--memory` is a limit too. */
export function limitInCore({ maxFactorBytes, memory }: MemoryFlags): number | undefined {
  return memory === undefined ? maxFactorBytes : Math.min(memory, maxFactorBytes ?? Infinity)
}
