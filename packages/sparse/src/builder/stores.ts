/**
 * Where a builder keeps its terms. Those of one call are staged and then committed together, so that a call that fails
 * leaves no trace.
 */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { allocate, MAX_INDEX, widthOf } from '@cholla/core/internal'
import type { SparseShape } from '../algebra/arguments.ts'
import { compress } from '../csc/compress.ts'
import { allocateIndices, checkEntryCount, findEntry } from '../csc/csc.ts'
import { copyEntry } from '../csc/entry.ts'

export type Sums = SparseMatrix<'float64' | 'complex128'>

/** The terms of one call: where each goes, and its place among the block's values. */
export class Terms {
  count = 0
  row: Int32Array = new Int32Array(1)
  col: Int32Array = new Int32Array(1)
  source: Int32Array = new Int32Array(1)

  reserve(count: number): void {
    if (count > this.row.length) [this.row, this.col, this.source] = [0, 1, 2].map(() => allocateIndices(count))
  }
}

/** Triplets, while the pattern may still grow. */
export class OpenStore {
  readonly #shape: Required<SparseShape<Sums['dtype']>>
  #count = 0
  #row: Int32Array = new Int32Array(0)
  #col: Int32Array = new Int32Array(0)
  #values: Float64Array = new Float64Array(0)
  #sums: Sums | undefined

  constructor(shape: Required<SparseShape<Sums['dtype']>>) {
    this.#shape = shape
  }

  add({ count, row, col, source }: Terms, values: Float64Array): void {
    const first = this.#count
    if (first + count > this.#row.length) this.#grow(first + count)
    const width = widthOf(this.#shape.dtype)
    for (let k = 0; k < count; k++) {
      this.#row[first + k] = row[k]
      this.#col[first + k] = col[k]
      copyEntry(width, values, source[k], this.#values, first + k)
    }
    this.#count += count
    this.#sums = undefined
  }

  #grow(needed: number): void {
    checkEntryCount(needed, 'Build it in parts, and add them')
    const capacity = Math.min(2 * needed, MAX_INDEX)
    const [row, col, values] = [
      allocateIndices(capacity),
      allocateIndices(capacity),
      allocate(this.#shape.dtype, capacity),
    ]
    row.set(this.#row)
    col.set(this.#col)
    values.set(this.#values)
    this.#row = row
    this.#col = col
    this.#values = values
  }

  sums(): Sums {
    const [row, col] = [this.#row.subarray(0, this.#count), this.#col.subarray(0, this.#count)]
    this.#sums ??= compress({ ...this.#shape, row, col, values: this.#values })
    return this.#sums
  }

  /** Zeros on the pattern so far, with the place of each term so far, in order. */
  emptied(): FixedStore {
    const sums = this.sums()
    const places = allocateIndices(this.#count)
    for (let k = 0; k < places.length; k++) places[k] = placeOf(sums, this.#row[k], this.#col[k])
    return new FixedStore(sums, places).emptied()
  }
}

/** Sums on a fixed pattern. Terms mostly come in the order of the last time, so the places of those are tried first. */
export class FixedStore {
  readonly #sums: Sums
  #places: Int32Array
  #next = 0

  constructor(sums: Sums, places: Int32Array) {
    this.#sums = sums
    this.#places = places
  }

  add({ count, row, col, source }: Terms, values: Float64Array): void {
    if (count > this.#places.length) this.#places = allocateIndices(count)
    const places = this.#places
    const first = this.#next + count <= places.length ? this.#next : 0
    const { dtype, colPtr, rowIndex, values: sums } = this.#sums
    for (let k = 0; k < count; k++) {
      const p = places[first + k]
      const j = col[k]
      if (p < colPtr[j] || p >= colPtr[j + 1] || rowIndex[p] !== row[k])
        places[first + k] = placeOf(this.#sums, row[k], j)
    }
    for (let k = 0, width = widthOf(dtype); k < count; k++) {
      const p = places[first + k]
      sums[width * p] += values[width * source[k]]
      if (width === 2) sums[2 * p + 1] += values[2 * source[k] + 1]
    }
    this.#next = first + count
  }

  sums(): Sums {
    return this.#sums
  }

  emptied(): FixedStore {
    this.#sums.values.fill(0)
    this.#next = 0
    return this
  }
}

function placeOf(sums: Sums, i: number, j: number): number {
  const place = findEntry(sums, i, j)
  if (place >= 0) return place
  throw new ChollaError(
    'PATTERN_MISMATCH',
    `Entry (${i}, ${j}) is outside the fixed pattern, so this call added nothing. ` +
      'Add it, as a zero if need be, before the pattern is fixed, or start a new builder',
  )
}
