/** A Hermitian band matrix whose rows are dealt to the ranks in even, consecutive ranges. */
import type { BandMatrix, DenseMatrix, DType, Triangle, Values } from '@cholla/core'
import { allocate, checkCount, copyNumbers, view, widthOf, zeros } from '@cholla/core/internal'
import { agreed } from '../agree.ts'
import type { Communicator, Group } from '../binding/communicator.ts'
import { type HermitianInit, type Source, sourceOf } from '../entries.ts'
import { groupOf } from '../world.ts'

/** A Hermitian band matrix of which each rank holds a range of rows. */
export interface DistributedBand<D extends DType = DType> {
  readonly format: 'distributed-band'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly bandwidth: number
  readonly triangle: Triangle
  /**
   * This rank's rows, from `start` up to `end`. A rank has none if the others would be left with under two bandwidths
   * each.
   */
  readonly localRows: { readonly start: number; readonly end: number }
  /** The memory of the entries on this rank. */
  readonly localBytes: number
}

/** Each rank fills its own rows from `entry`, which is asked only within the band. Every rank must call it. */
export function distributedBand<D extends DType = 'float64'>(
  communicator: Communicator,
  init: HermitianInit<D> & { bandwidth: number },
): DistributedBand<D> {
  const group = groupOf(communicator)
  const fill = (): BandRows<D> => {
    const source = sourceOf('distributedBand', init, ['bandwidth'])
    checkCount('bandwidth', init.bandwidth)
    return new BandRows(group, source, Math.min(init.bandwidth, Math.max(0, source.rows - 1)))
  }
  return agreed(group, fill, (band) => `distributedBand ${band.describe()}`)
}

export class BandRows<D extends DType = DType> implements DistributedBand<D> {
  readonly format = 'distributed-band'
  readonly dtype: D
  readonly rows: number
  readonly cols: number
  readonly triangle: Triangle
  readonly localRows: { readonly start: number; readonly end: number }
  readonly localBytes: number
  /** The ranks that have rows. */
  readonly parts: number
  /** Tells it from the other matrices of its ranks. */
  readonly name: string
  /** Columns `start` − `bandwidth` up to `end` of the lower triangle in band storage, with zeros in the rows of others. */
  readonly #data: Values

  constructor(
    readonly group: Group,
    source: Source<D>,
    readonly bandwidth: number,
  ) {
    this.name = `band matrix ${group.votes}`
    this.dtype = source.dtype
    this.rows = source.rows
    this.cols = source.rows
    this.triangle = source.triangle
    this.parts = Math.max(1, Math.min(group.size, Math.floor(source.rows / Math.max(1, 2 * bandwidth))))
    this.localRows = this.rowsOf(group.rank)
    const { start, end } = this.localRows
    this.#data = allocate(source.dtype, (end - start + bandwidth) * (bandwidth + 1))
    this.localBytes = this.#data.byteLength
    for (let j = Math.max(0, start - bandwidth); j < end; j++) {
      for (let i = Math.max(j, start), last = Math.min(end - 1, j + bandwidth); i <= last; i++)
        source.write(i, j, this.#data, this.#at(i, j))
    }
  }

  rowsOf(rank: number): { start: number; end: number } {
    const edge = (part: number): number => Math.floor((this.rows * Math.min(part, this.parts)) / this.parts)
    return { start: edge(rank), end: edge(rank + 1) }
  }

  describe(): string {
    const { rows, bandwidth, dtype, triangle } = this
    return JSON.stringify({ rows, bandwidth, dtype, triangle })
  }

  /** This rank's part of the lower triangle, in the numbering of A. */
  get local(): DenseMatrix {
    return view(this.dtype as DType, this.rows, this.rows, this.#data, this.#at(0, 0), this.bandwidth)
  }

  /** A copy of rows and columns `first` up to `end`, or of the same in reverse order. */
  diagonalBlock(first: number, end: number, isReversed: boolean): BandMatrix {
    const { dtype, bandwidth } = this
    const [n, width, source] = [end - first, widthOf(dtype), this.#data]
    const data = allocate(dtype as DType, n * (bandwidth + 1))
    if (!isReversed) copyNumbers(source, width * this.#at(first, first), data, 0, data.length)
    for (let j = 0; isReversed && j < n; j++) {
      const last = end - 1 - j
      for (
        let k = 0, from = width * this.#at(last, last), to = width * j * (bandwidth + 1);
        k <= bandwidth && j + k < n;
        k++, from -= width * bandwidth
      ) {
        data[to++] = source[from]
        if (width === 2) data[to++] = -source[from + 1]
      }
    }
    return { format: 'band', dtype, rows: n, cols: n, triangle: 'lower', bandwidth, ld: bandwidth + 1, data }
  }

  #at(i: number, j: number): number {
    return i - j + (j - this.localRows.start + this.bandwidth) * (this.bandwidth + 1)
  }
}

/**
 * A dense copy of the square block at (row, col) of a lower band, which `band` shows as a matrix with overlapping
 * columns.
 */
export function blockOfBand(band: DenseMatrix, row: number, col: number): DenseMatrix {
  const { dtype, data, offset, ld: size } = band
  const width = widthOf(dtype)
  const copy = zeros(dtype, size, size)
  for (let j = 0; j < size; j++) {
    const [first, end] = [Math.max(0, col + j - row), Math.min(size, col + j + size + 1 - row)]
    copyNumbers(
      data,
      width * (offset + row + first + (col + j) * size),
      copy.data,
      width * (first + j * size),
      width * (end - first),
    )
  }
  return copy
}
