/** The caller's bound on memory, beyond which a factor goes to disk. */
import { ChollaError, type DType } from '@cholla/core'
import {
  bytesPerEntry,
  checkFactorFits,
  checkOptionKeys,
  type FactorLimit,
  invalidArgument,
  sizeText,
} from '@cholla/core/internal'
import { type BoundedPlan, boundedPlanOf, type Fronts, leastEntries, type PanelSize } from '@cholla/symbolic/internal'

/** When a sparse factor goes to disk, and where. */
export interface OutOfCoreOptions {
  /** The most memory that the factor may take, with its work space and indices. If it is predicted to fit, no file is made. */
  memoryBytes: number
  /** Where its files go. By default the system's temporary folder, which on some systems is held in memory. */
  folder?: string
}

export interface MemoryOptions extends FactorLimit {
  /** In Node: keeps the factor on disk if it would not fit in `memoryBytes`. */
  outOfCore?: OutOfCoreOptions
}

/** A checked copy, for a factor to keep. */
export function memoryOptionsOf({ maxFactorBytes, outOfCore }: MemoryOptions): MemoryOptions {
  if (outOfCore === undefined) return { maxFactorBytes }
  if (typeof outOfCore !== 'object' || outOfCore === null)
    throw invalidArgument('outOfCore', '{ memoryBytes, folder? }', outOfCore)
  checkOptionKeys(outOfCore, ['memoryBytes', 'folder'], 'outOfCore')
  const { memoryBytes, folder } = outOfCore
  if (typeof memoryBytes !== 'number' || !(memoryBytes > 0)) {
    throw invalidArgument('outOfCore.memoryBytes', 'a positive number of bytes', memoryBytes)
  }
  if (folder !== undefined && (typeof folder !== 'string' || folder === '')) {
    throw invalidArgument('outOfCore.folder', 'the path of a folder', folder)
  }
  return { maxFactorBytes, outOfCore: { memoryBytes, folder } }
}

export function budgetOf({ outOfCore }: MemoryOptions): number {
  return outOfCore?.memoryBytes ?? Infinity
}

/** For a factor that cannot go to disk, a budget is a limit. */
export function limitInCore({ maxFactorBytes, outOfCore }: MemoryOptions): number | undefined {
  return outOfCore ? Math.min(outOfCore.memoryBytes, maxFactorBytes ?? Infinity) : maxFactorBytes
}

interface Needs {
  readonly dtype: DType
  readonly fronts: Fronts
  /** The memory of all but the array: the indices, and the copies of A. */
  readonly fixedBytes: number
  readonly panelSize: PanelSize
  readonly roomFor: (entries: number) => number
}

export function planWithin(
  options: MemoryOptions,
  { dtype, fronts, fixedBytes, panelSize, roomFor }: Needs,
): BoundedPlan {
  const size = bytesPerEntry(dtype)
  const least = fixedBytes + size * leastEntries(fronts, panelSize)
  if (least > budgetOf(options)) throw overBudget(options, `${sizeText(least)} (${least} bytes)`)
  const bytes = Math.min(budgetOf(options), least + checkFactorFits(least, options))
  return boundedPlanOf(fronts, { capacity: Math.floor((bytes - fixedBytes) / size), panelSize, roomFor })
}

export function overBudget(options: MemoryOptions, need: string, advice = 'Raise it'): ChollaError {
  return new ChollaError(
    'TOO_LARGE',
    `The indices and the largest front must stay in memory, and take ${need}, but outOfCore.memoryBytes is ` +
      `${sizeText(budgetOf(options))}. ${advice}, or save memory with precision: 'mixed'`,
  )
}
