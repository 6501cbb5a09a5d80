import { tryAllocate } from '@cholla/core/internal'
import { allocateIndices } from '@cholla/sparse/internal'

/** A list that moves gets this much room besides half its length, so that it seldom moves again. */
const SLACK = 4

/** Lists of indices that grow and shrink in one array, each index with `width` numbers. */
export class Pool {
  readonly start: Int32Array
  readonly length: Int32Array
  readonly room: Int32Array
  index: Int32Array
  values: Float64Array
  private used = 0

  /** Empty lists, with room for `lengths`. */
  constructor(
    lengths: Int32Array,
    readonly width: number,
  ) {
    this.start = allocateIndices(lengths.length)
    this.length = allocateIndices(lengths.length)
    this.room = allocateIndices(lengths.length)
    for (let list = 0; list < lengths.length; list++) this.place(list, lengths[list])
    this.index = allocateIndices(2 * this.used)
    this.values = this.newValues()
  }

  /** Lets `list` grow by `extra`. This may move every list, and replace the arrays. */
  widen(list: number, extra: number): void {
    const length = this.length[list]
    if (length + extra <= this.room[list]) return
    const wanted = length + extra + (length >> 1)
    if (this.used + wanted + SLACK > this.index.length) this.repack(wanted + SLACK)
    const from = this.start[list]
    this.place(list, wanted)
    this.copy(this.index, this.values, from, this.start[list], length)
  }

  /** The position of `index` in `list`, where it must be. */
  find(list: number, index: number): number {
    let at = this.start[list]
    for (const indices = this.index; indices[at] !== index; ) at++
    return at
  }

  /** The last entry of `list` takes the place of the one at `at`. */
  remove(list: number, at: number): void {
    this.copy(this.index, this.values, this.start[list] + --this.length[list], at, 1)
  }

  private place(list: number, length: number): void {
    this.start[list] = this.used
    this.room[list] = length + SLACK
    this.used += length + SLACK
  }

  private repack(extra: number): void {
    const { index, values, start, length } = this
    let needed = extra
    for (let list = 0; list < length.length; list++) needed += length[list] + SLACK
    this.index = allocateIndices(3 * needed)
    this.values = this.newValues()
    this.used = 0
    for (let list = 0; list < length.length; list++) {
      const from = start[list]
      this.place(list, length[list])
      this.copy(index, values, from, start[list], length[list])
    }
  }

  private newValues(): Float64Array {
    const length = this.width * this.index.length
    return tryAllocate(8 * length, () => new Float64Array(length))
  }

  private copy(index: Int32Array, values: Float64Array, from: number, to: number, count: number): void {
    const { width } = this
    for (let k = 0; k < count; k++) this.index[to + k] = index[from + k]
    for (let k = 0; k < width * count; k++) this.values[width * to + k] = values[width * from + k]
  }
}
