/** The start of a thread's memory, in bytes. Both AssemblyScript and TypeScript read this file. */

/** The caller describes its operands here, as `View`s. Views that the kernels derive follow them. */
export const VIEWS = 64
export const VIEW_BYTES = 32
export const OPERAND_VIEWS = 3

export const PACKED_A = 0x80000
export const PACKED_B = 0x100000

/** For a transposed operand, or a list of runs. It holds a leaf of the widest dtype. */
export const TEMPORARY = 0x240000

/** From here on the memory belongs to the caller. */
export const RESERVED = 0x4c0000

/** The part of a view that a kernel may touch. */
export const FULL = 0
export const LOWER = 1
export const UPPER = 2
