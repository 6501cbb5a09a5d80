import { allocateIndices } from '@cholla/sparse/internal'

/** A number that need not be whole. In portable code, a plain `number` is a 32-bit integer. */
export type Real = number

/** What the build makes of the functions in a `steps.ts`. */
export interface CompiledSteps {
  readonly binary: string
  readonly signatures: string
}

/** Arrays start on multiples of this many entries, so that a record of that size lies in one cache line. */
const ALIGNMENT = 8

/**
 * Temporary index arrays on a stack, so that successive steps work in the same memory. The first touch of a fresh page
 * costs more than most steps of an analysis spend on it.
 */
export class Arena {
  /** The height of the stack. Setting it back to an earlier value frees all that was taken since. */
  used = 0
  protected readonly block: Int32Array
  /** Whether an array did not fit, and so lies outside the block. */
  protected hasSpilled = false

  constructor(room: number | Int32Array = 0) {
    this.block = typeof room === 'number' ? allocateIndices(room) : room
  }

  /** An array of arbitrary contents. */
  take(length: number): Int32Array {
    const first = this.used - (this.used % ALIGNMENT) + ALIGNMENT
    if (first + length > this.block.length) {
      this.hasSpilled = true
      return allocateIndices(length)
    }
    this.block[first - 1] = length // Where compiled code looks for it
    this.used = first + length
    return this.block.subarray(first, this.used)
  }

  zeroReals(length: number): Float64Array {
    const { buffer, byteOffset } = this.take(2 * length).fill(0)
    return new Float64Array(buffer, byteOffset, length)
  }

  copyOf(indices: Int32Array): Int32Array {
    const copy = this.take(indices.length)
    copy.set(indices)
    return copy
  }

  /** The fastest form of the functions in `source` that can work on this arena. */
  steps<Steps extends object>(source: Steps, _compiled: CompiledSteps): Steps {
    return source
  }
}
