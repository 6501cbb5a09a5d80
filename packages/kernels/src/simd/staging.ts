/** Brings operands into WebAssembly memory, unless they lie there already, and describes them to the kernels. */
import { ChollaError, type DenseMatrix, type DType, type Triangle, type Values } from '@cholla/core'
import { arrayTypeOf, bytesPerEntry, copyInto, copyNumbers, view, widthOf } from '@cholla/core/internal'
import { FULL, LOWER, UPPER, VIEW_BYTES, VIEWS } from '../../assembly/layout.ts'
import { LEAF_SIZE, type Operation, SCRATCH_ENTRIES } from '../contract.ts'
import { viewLike } from '../scratch.ts'
import * as memory from './memory.ts'

export type Slot = 0 | 1 | 2

export class Stage {
  /** The lent array. */
  readonly values: Values
  private readonly slots: Values
  private readonly words: Int32Array
  private readonly entryBytes: number

  constructor(dtype: DType) {
    const { buffer } = memory.threadMemory()
    const Type = arrayTypeOf(dtype)
    this.values = new Type(buffer, memory.LENT_VALUES, SCRATCH_ENTRIES * widthOf(dtype))
    this.slots = new Type(buffer, memory.SLOTS)
    this.words = new Int32Array(buffer)
    this.entryBytes = bytesPerEntry(dtype)
  }

  /** Whether the kernels can work on `a` where it is. */
  holds(a: DenseMatrix): boolean {
    return a.data === this.values && (a.ld <= memory.MAX_LD || a.cols === 1)
  }

  /** A place for `a` in this memory: `a` itself, or an unfilled slot. */
  reserve(slot: Slot, a: DenseMatrix): DenseMatrix {
    return this.holds(a) ? a : viewLike(a, this.slots, slot * memory.SLOT_ENTRIES)
  }

  /** `a`, or a copy of it or of one triangle in a slot. */
  bring(slot: Slot, a: DenseMatrix, triangle?: Triangle): DenseMatrix {
    const place = this.reserve(slot, a)
    if (place !== a) copyInto(a, place, triangle)
    return place
  }

  /** Like `bring`, for a panel. The cells between its columns come along where that makes the copy one piece. */
  bringPanel(panel: DenseMatrix, triangle?: Triangle): DenseMatrix {
    if (this.holds(panel)) return panel
    const { dtype, rows, cols, data, offset, ld } = panel
    if (ld > rows + Math.min(rows, LEAF_SIZE / 8)) return this.bring(0, panel, triangle)
    const width = widthOf(dtype)
    const alignment = offset % 2
    copyNumbers(data, width * offset, this.slots, width * alignment, width * (rows + (cols - 1) * ld))
    return view(dtype, rows, cols, this.slots, alignment, ld)
  }

  /** The address of a copy of `count` indices. */
  bringIndices(slot: 0 | 1, indices: Int32Array, first: number, count: number): number {
    const to = memory.STAGED_INDICES / 4 + slot * LEAF_SIZE
    for (let k = 0; k < count; k++) this.words[to + k] = indices[first + k]
    return 4 * to
  }

  /** Copies out the first `count` indices that a kernel wrote at `STAGED_INDICES`. */
  takeIndices(indices: Int32Array, count: number): void {
    for (let k = 0; k < count; k++) indices[k] = this.words[memory.STAGED_INDICES / 4 + k]
  }

  /** Fills in a `View` of `assembly/view.ts` with op(a), for an `a` in this memory. */
  describe(slot: Slot, a: DenseMatrix, operation: Operation, triangle?: Triangle): void {
    const { words, entryBytes } = this
    const at = (VIEWS + slot * VIEW_BYTES) >> 2
    const flip = operation === 'none' ? 0 : 1
    words[at] = (a.data === this.values ? memory.LENT_VALUES : memory.SLOTS) + a.offset * entryBytes
    words[at + 1 + flip] = a.rows
    words[at + 2 - flip] = a.cols
    words[at + 3 + flip] = entryBytes
    words[at + 4 - flip] = Math.min(a.ld, a.cols === 1 ? memory.MAX_LD : a.ld) * entryBytes
    words[at + 5] = operation === 'adjoint' ? 1 : 0
    words[at + 6] = triangle === undefined ? FULL : triangle === 'lower' ? LOWER : UPPER
    words[at + 7] = 0
  }
}

/** A larger operand would overrun its slot. */
export function checkSize({ rows, cols }: DenseMatrix, most: number = LEAF_SIZE): void {
  if (rows > most || cols > most) {
    const limit = `${most} rows and columns`
    throw new ChollaError('INVALID_ARGUMENT', `A kernel takes at most ${limit}, got ${rows} × ${cols}`)
  }
}
