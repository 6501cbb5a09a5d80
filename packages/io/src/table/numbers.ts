import type { DenseMatrix, DType } from '@cholla/core'
import { widthOf, zeros } from '@cholla/core/internal'
import { grown } from '../entries/arrays.ts'

/** A block holds 2¹⁶ numbers. */
const BLOCK_BITS = 16

/** The numbers of a table, row by row. Their count is not known beforehand, so they lie in blocks that never move. */
export class RowNumbers {
  count = 0
  /** The block that takes the next number, at `slot`. */
  block: Float64Array = new Float64Array(0)
  slot = 0
  private readonly blocks: Float64Array[] = []
  /** Only for the blocks that have a complex number. */
  private readonly imaginary: (Float64Array | undefined)[] = []

  get isComplex(): boolean {
    return this.imaginary.length > 0
  }

  /** Makes sure that `block` has room at `slot`. */
  prepare(): void {
    if (this.slot < this.block.length) return
    this.block = newBlock()
    this.blocks.push(this.block)
    this.slot = 0
  }

  /** Keeps the number at `slot`. */
  accept(imaginary?: number): void {
    if (imaginary !== undefined) {
      const parts = this.imaginary[this.blocks.length - 1] ?? newBlock()
      this.imaginary[this.blocks.length - 1] = parts
      parts[this.slot] = imaginary
    }
    this.slot++
    this.count++
  }

  toMatrix(dtype: DType, cols: number): DenseMatrix {
    const rows = this.count / cols
    const a = zeros(dtype, rows, cols)
    const width = widthOf(dtype)
    let [i, j] = [0, 0]
    this.blocks.forEach((block, b) => {
      const imaginary = this.imaginary[b]
      for (let slot = 0; slot < block.length && i < rows; slot++) {
        a.data[width * (i + j * rows)] = block[slot]
        if (imaginary) a.data[2 * (i + j * rows) + 1] = imaginary[slot]
        if (++j < cols) continue
        j = 0
        i++
      }
    })
    return a
  }
}

function newBlock(): Float64Array {
  return grown(new Float64Array(0), 2 ** BLOCK_BITS)
}
