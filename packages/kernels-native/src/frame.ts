/** Fortran takes every argument by address. This holds the small ones, and gives the addresses of all. */
import { ChollaError, type DenseMatrix, type DType, type Scalar, type Values } from '@cholla/core'
import { arrayTypeOf, bytesPerEntry, imaginaryPart, realPart } from '@cholla/core/internal'
import type { Koffi } from './library.ts'

/** Slots are used in rotation, and no routine takes this many. Each has room for a complex scalar. */
const SLOTS = 16
const SLOT_BYTES = 16

/** An array's memory never moves. If it is detached or shrunk its length says so, which every call checks. */
const addresses = new WeakMap<ArrayBufferView, number>()

export class Frame {
  private readonly words = new Int32Array((SLOTS * SLOT_BYTES) / 4)
  private readonly numbers: Values
  private readonly start: number
  private readonly entryBytes: number
  private slot = 0
  /** An address keeps nothing alive, so the arrays of a call wait here until it returns. */
  private readonly held: (Values | undefined)[] = [undefined, undefined, undefined]

  constructor(
    private readonly koffi: Koffi,
    dtype: DType,
  ) {
    this.numbers = new (arrayTypeOf(dtype))(this.words.buffer)
    this.start = this.addressOf(this.words)
    this.entryBytes = bytesPerEntry(dtype)
  }

  /**
   * A count or a character code. It is written in 64 bits with the low end first, so a library with 32-bit integers
   * (LP64) and one with 64-bit integers (ILP64) read the same value, and neither needs to be told from the other.
   */
  integer(value: number): number {
    const at = this.nextSlot()
    this.words[at >> 2] = value
    this.words[(at >> 2) + 1] = 0
    return this.start + at
  }

  /** What a routine has left in an `integer`. */
  read(address: number): number {
    return this.words[(address - this.start) >> 2]
  }

  scalar(value: Scalar): number {
    const at = this.nextSlot()
    const index = at / this.numbers.BYTES_PER_ELEMENT
    this.numbers[index] = realPart(value)
    this.numbers[index + 1] = imaginaryPart(value)
    return this.start + at
  }

  /** The first entry of a checked operand, which is the first, second or third of its call. */
  matrix(position: 0 | 1 | 2, { data, offset }: DenseMatrix): number {
    this.held[position] = data
    return (addresses.get(data) ?? this.addressOf(data)) + offset * this.entryBytes
  }

  stride({ ld }: DenseMatrix): number {
    return this.integer(Math.max(1, ld))
  }

  release(): void {
    this.held[0] = this.held[1] = this.held[2] = undefined
  }

  private nextSlot(): number {
    this.slot = (this.slot + 1) % SLOTS
    return this.slot * SLOT_BYTES
  }

  private addressOf(array: ArrayBufferView): number {
    const address = Number(this.koffi.address(array))
    if (!Number.isSafeInteger(address + array.byteLength)) {
      throw new ChollaError('BACKEND_UNAVAILABLE', 'Native kernels need addresses below 2⁵³, and this system tags them')
    }
    addresses.set(array, address)
    return address
  }
}
