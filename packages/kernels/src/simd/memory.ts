/** The one WebAssembly memory of this thread, which the modules of all four dtypes share. It never grows. */
import { RESERVED } from '../../assembly/layout.ts'
import { LEAF_SIZE, SCRATCH_ENTRIES } from '../contract.ts'

const WIDEST_ENTRY = 16
const PAGE = 65536

/** The entries of a staging slot: a leaf with padded columns. */
export const SLOT_ENTRIES: number = (LEAF_SIZE + 32) * LEAF_SIZE
const SLOT_BYTES = SLOT_ENTRIES * WIDEST_ENTRY

/** Kernels read, and ignore, up to seven columns past an operand. This bounds how far that is. */
export const MAX_LD = 8192

/** Where each region starts, in bytes. Pages that are never touched cost nothing. */
export const LENT_VALUES: number = RESERVED
export const STAGED_INDICES: number = LENT_VALUES + SCRATCH_ENTRIES * WIDEST_ENTRY
export const SLOTS: number = STAGED_INDICES + PAGE
const END = SLOTS + 3 * SLOT_BYTES + 8 * MAX_LD * WIDEST_ENTRY

let memory: WebAssembly.Memory | undefined

export function threadMemory(): WebAssembly.Memory {
  const pages = Math.ceil(END / PAGE)
  memory ??= new WebAssembly.Memory({ initial: pages, maximum: pages })
  return memory
}
