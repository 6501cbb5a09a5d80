/**
 * Symmetric elimination with pivoting and delayed updates, for Cholesky and LDLᴴ alike. The columns of the current
 * panel have not been subtracted from the rest of A, so the Schur complement is A − W Lᴴ, where W = L D (or L itself).
 * A pivot search forms only the columns of it that it needs, and one level 3 update ends the panel.
 */
import type { DenseMatrix, Values } from '@cholla/core'
import { allocate, block, copyNumbers, identityPermutation, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { swapEntries, swapTwoRows } from '../matrix/rows.ts'

/**
 * Wider panels spend longer in `gemv` on one thread, and narrower ones in copying the tiles of the update.
 * At order 2000 this beats 64, and 128 gains nothing more on two threads.
 */
export const PANEL_WIDTH = 96

export class Panel {
  /** A compact matrix. Its lower triangle holds L before column `next`, and what remains of A from there on. */
  readonly a: DenseMatrix
  /** Numbered by the rows of `a` and the columns of the panel. Free columns hold the candidates for a pivot. */
  readonly w: DenseMatrix
  /** The diagonal of the Schur complement, which whoever eliminates keeps up to date. Interleaved if complex. */
  readonly diagonal: Float64Array
  readonly permutation: Int32Array
  /** The sign of an imaginary part across the diagonal: −1 for a Hermitian matrix. */
  readonly mirror: 1 | -1
  /** The first column of the panel. */
  first = 0
  /** The place of the next pivot. */
  next = 0
  private readonly kernels: KernelSet
  private readonly width: number
  private readonly rowOfL: Values
  /** The pairs of indices that were exchanged, in order. */
  private readonly swaps: number[] = []
  /** The columns of each closed panel, and the length of `swaps` when it closed. */
  private readonly closed: { first: number; end: number; swapped: number }[] = []

  constructor(kernels: KernelSet, a: DenseMatrix, columns: number, mirror: 1 | -1) {
    const { dtype, rows: n, data } = a
    const width = widthOf(dtype)
    this.kernels = kernels
    this.a = a
    this.width = width
    this.mirror = mirror
    this.w = view(
      dtype,
      n,
      columns,
      width * n * columns <= kernels.scratch.length ? kernels.scratch : allocate(dtype, n * columns),
    )
    this.rowOfL = allocate(dtype, columns)
    this.diagonal = new Float64Array(width * n)
    for (let j = 0; j < n; j++) copyNumbers(data, width * j * (n + 1), this.diagonal, width * j, width)
    this.permutation = identityPermutation(n)
  }

  /** The columns of the panel that are eliminated, and so the first free column of `w`. */
  get done(): number {
    return this.next - this.first
  }

  /** Forms column j of the Schur complement in column `slot` of `w`. */
  load(j: number, slot: number): void {
    const { a, w, width, first, next, done, rowOfL } = this
    const n = a.rows
    this.copyRow(j, next, j - next, w.data, next + slot * n)
    copyNumbers(a.data, width * (j + j * n), w.data, width * (j + slot * n), width * (n - j))
    this.copyRow(j, first, done, rowOfL, 0)
    const column = block(w, next, slot, n - next, 1)
    if (done > 0)
      this.kernels.gemv(-1, block(w, next, 0, n - next, done), view(a.dtype, done, 1, rowOfL), column, 'none')
  }

  /**
   * Exchanges index j with a pivot's place k ≤ j, in the `loaded` free columns of `w` too. A likely pivot is best moved
   * before it is loaded: its row of `a` costs a cache miss for each entry, and is then visited only once.
   */
  interchange(k: number, j: number, loaded: number): void {
    if (j === k) return
    const { a, width, permutation } = this
    const { rows: n, data } = a
    swapRuns(data, width * (k + 1 + k * n), width * (j + (k + 1) * n), j - k - 1, width, width * n)
    swapRuns(data, width * (j + 1 + k * n), width * (j + 1 + j * n), width * (n - j - 1), 1, 1)
    if (width === 2) this.swapImaginaryParts(k, j)
    swapEntries(data, width, k * (n + 1), j * (n + 1))
    swapTwoRows(a, k, j, this.first, this.next)
    swapTwoRows(this.w, k, j, 0, this.done + loaded)
    swapEntries(this.diagonal, width, k, j)
    swapEntries(permutation, 1, k, j)
    this.swaps.push(k, j)
  }

  /** The rows of the panel's columns of L that lie below it. */
  below(): DenseMatrix {
    return block(this.a, this.next, this.first, this.a.rows - this.next, this.done)
  }

  /** What remains of A. */
  trailing(): DenseMatrix {
    const order = this.a.rows - this.next
    return block(this.a, this.next, this.next, order, order)
  }

  /** Starts another panel, once this one is subtracted from `trailing`. */
  close(): void {
    this.closed.push({ first: this.first, end: this.next, swapped: this.swaps.length })
    this.first = this.next
  }

  /** Gives closed panels the later interchanges, a column at a time, which stays in the cache. */
  finish(): void {
    const { a, width, swaps, closed } = this
    const n = a.rows
    // Going backwards, `places` tells where each number of a column ends up after the interchanges from `count` on.
    const places = new Int32Array(width * n).map((_, at) => at)
    const old = allocate(a.dtype, n)
    let count = swaps.length
    for (let index = closed.length - 1; index >= 0; index--) {
      const { first, end, swapped } = closed[index]
      for (; count > swapped; count -= 2) swapEntries(places, width, swaps[count - 2], swaps[count - 1])
      for (let j = first; j < end; j++) {
        copyNumbers(a.data, width * (end + j * n), old, width * end, width * (n - end))
        scatter(old, places, width * end, a.data, width * j * n)
      }
    }
  }

  /** Copies `count` entries of row i, from column `first` on, to a column, and so across the diagonal. */
  private copyRow(i: number, first: number, count: number, target: Values, to: number): void {
    const { a, width, mirror } = this
    const { rows: n, data } = a
    for (let k = 0, p = width * (i + first * n), q = width * to; k < count; k++, p += width * n, q += width) {
      target[q] = data[p]
      if (width === 2) target[q + 1] = mirror * data[p + 1]
    }
  }

  /** Exchanges the imaginary parts of column k and row j between the two indices, which cross the diagonal. */
  private swapImaginaryParts(k: number, j: number): void {
    const { a, mirror } = this
    const { rows: n, data } = a
    for (let p = 2 * (k + 1 + k * n) + 1, q = 2 * (j + (k + 1) * n) + 1, i = k + 1; i < j; i++, p += 2, q += 2 * n) {
      const kept = data[p]
      data[p] = mirror * data[q]
      data[q] = mirror * kept
    }
    data[2 * (j + k * n) + 1] *= mirror
  }
}

/** Exchanges `count` numbers from `first` on with as many from `second` on. */
function swapRuns(
  data: Values,
  first: number,
  second: number,
  count: number,
  firstStep: number,
  secondStep: number,
): void {
  for (let k = 0, p = first, q = second; k < count; k++, p += firstStep, q += secondStep) {
    const kept = data[p]
    data[p] = data[q]
    data[q] = kept
  }
}

function scatter(source: Values, places: Int32Array, first: number, target: Values, offset: number): void {
  for (let at = first; at < places.length; at++) target[offset + places[at]] = source[at]
}
