/** The bound on the memory of a factor, which is checked before any of it is allocated. */
import { ChollaError, invalidArgument } from './errors.ts'

export interface FactorLimit {
  /**
   * A factor whose predicted memory is above this many bytes gets `TOO_LARGE`. By default it is the memory of the
   * machine or its container in Node, and 16 GiB elsewhere.
   */
  maxFactorBytes?: number
}

/** A browser does not tell its memory. Chromium gives no page more than this. */
const UNKNOWN_MEMORY = 16 * 2 ** 30

let machineMemory: number | undefined

function availableMemory(): number {
  const os = globalThis.process?.getBuiltinModule?.('node:os')
  return os ? Math.min(os.totalmem(), process.constrainedMemory?.() || Infinity) : UNKNOWN_MEMORY
}

/** The caller's limit, once checked. */
export function factorLimitOf({ maxFactorBytes }: FactorLimit): number | undefined {
  if (maxFactorBytes === undefined || (typeof maxFactorBytes === 'number' && maxFactorBytes > 0)) return maxFactorBytes
  throw invalidArgument('maxFactorBytes', 'a positive number of bytes, or Infinity', maxFactorBytes)
}

/** Gives the bytes that are left under the limit. */
export function checkFactorFits(bytes: number, options: FactorLimit): number {
  const given = factorLimitOf(options)
  machineMemory ??= availableMemory()
  const limit = given ?? machineMemory
  if (bytes <= limit) return limit - bytes
  const bound = given === undefined ? 'the memory here (the default of maxFactorBytes)' : 'maxFactorBytes'
  throw new ChollaError(
    'TOO_LARGE',
    `The factor would take ${sizeText(bytes)}, and ${bound} is ${sizeText(limit)}. ` +
      "Raise the limit, or save memory with a better ordering or precision: 'mixed'",
  )
}

export function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(bytes, 1)) / 10))
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`
}
