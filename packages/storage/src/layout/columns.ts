/** The columns of the lower triangle of any layout, a few at a time. */
import type { DenseMatrix } from '@cholla/core'
import { block, zeros } from '@cholla/core/internal'
import { copyEntries } from './copy.ts'
import { type Box, boxOf, type Layout, linesOfView, uniformLayout } from './region.ts'

/** With this many, a format that runs along rows is read in whole cache lines. */
export const BUFFERED_COLUMNS = 16

/** Holds `BUFFERED_COLUMNS` columns, from a `first` that is a multiple of that. */
export class ColumnBuffer {
  readonly #a: Layout
  readonly #buffer: DenseMatrix

  constructor(a: Layout) {
    this.#a = a
    this.#buffer = zeros(a.dtype, a.bandwidth + BUFFERED_COLUMNS, BUFFERED_COLUMNS)
  }

  load(first: number): void {
    copyEntries(this.#a, this.#layoutAt(first), this.#boxAt(first))
  }

  store(first: number): void {
    copyEntries(this.#layoutAt(first), this.#a, this.#boxAt(first))
  }

  /** The place of column j, from its diagonal entry down. */
  column(j: number): DenseMatrix {
    const { order, bandwidth } = this.#a
    const within = j % BUFFERED_COLUMNS
    return block(this.#buffer, within, within, Math.min(bandwidth + 1, order - j), 1)
  }

  #layoutAt(first: number): Layout {
    const { dtype, order, bandwidth } = this.#a
    return uniformLayout(dtype, order, bandwidth, linesOfView(this.#buffer, 'lower', first, first))
  }

  #boxAt(first: number): Box {
    const { order } = this.#a
    return boxOf(first, order, first, Math.min(order, first + BUFFERED_COLUMNS))
  }
}
