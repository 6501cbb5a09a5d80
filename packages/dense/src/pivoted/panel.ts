/**
 * Symmetric elimination with pivoting and delayed updates, for Cholesky and LDLᴴ alike. The columns of the current
 * panel have not been subtracted from the rest of A, so the Schur complement is A − W Lᴴ, where W = L D (or L itself).
 * A pivot search forms only the columns of it that it needs, and one level 3 update ends the panel.
 */
import type { DenseMatrix, Values } from '@cholla/core'
import { allocate, block, copyNumbers, view, widthOf } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { swapEntries, swapRows } from './rows.ts'

/** Wider panels spend longer in `gemv` on one thread, and narrower ones in copying the tiles of the update. */
export const PANEL_WIDTH = 64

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
  /** The row that each pivot came from. */
  private readonly origins: Int32Array
  private readonly ends: number[] = []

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
    this.permutation = Int32Array.from({ length: n }, (_, k) => k)
    this.origins = this.permutation.slice()
  }

  /** The columns of the panel that are eliminated, and so the first free column of `w`. */
  get done(): number {
    return this.next - this.first
  }

  /** Forms column j of the Schur complement in column `slot` of `w`. */
  load(j: number, slot: number): void {
    const { a, w, width, first, next, done, rowOfL } = this
    const n = a.rows
    this.copyLine(a.data, j + next * n, n, w.data, next + slot * n, 1, j - next)
    copyNumbers(a.data, width * (j + j * n), w.data, width * (j + slot * n), width * (n - j))
    this.copyLine(a.data, j + first * n, n, rowOfL, 0, 1, done)
    const column = block(w, next, slot, n - next, 1)
    if (done > 0)
      this.kernels.gemv(-1, block(w, next, 0, n - next, done), view(a.dtype, done, 1, rowOfL), column, 'none')
  }

  /** Exchanges index j with a pivot's place k ≤ j. Column j is not kept in `a`: it is among the `loaded` ones. */
  interchange(k: number, j: number, loaded: number): void {
    if (j === k) return
    const { a, width, permutation } = this
    const { rows: n, data } = a
    this.copyLine(data, k + 1 + k * n, 1, data, j + (k + 1) * n, n, j - k - 1)
    copyNumbers(data, width * k * (n + 1), data, width * j * (n + 1), width)
    data.copyWithin(width * (j + 1 + j * n), width * (j + 1 + k * n), width * (n + k * n))
    swapRows(a, k, j, this.first, this.next)
    swapRows(this.w, k, j, 0, this.done + loaded)
    swapEntries(this.diagonal, width, k, j)
    const pivot = permutation[j]
    permutation[j] = permutation[k]
    permutation[k] = pivot
    this.origins[k] = j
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
    this.ends.push(this.next)
    this.first = this.next
  }

  /** Gives closed panels the later interchanges, a column at a time, which stays in the cache. */
  finish(): void {
    const { a, width, origins, ends } = this
    const n = a.rows
    // Going backwards, `places` tells where each number of a column ends up after the interchanges from k on.
    const places = new Int32Array(width * n).map((_, at) => at)
    const old = allocate(a.dtype, n)
    for (let index = ends.length - 1, k = this.next; index >= 0; index--) {
      const end = ends[index]
      for (; k > end; k--) swapEntries(places, width, k - 1, origins[k - 1])
      for (let j = index > 0 ? ends[index - 1] : 0; j < end; j++) {
        copyNumbers(a.data, width * (end + j * n), old, width * end, width * (n - end))
        scatter(old, places, width * end, a.data, width * j * n)
      }
    }
  }

  /** Copies entries from a row to a column or back, and so across the diagonal. */
  private copyLine(
    source: Values,
    from: number,
    fromStep: number,
    target: Values,
    to: number,
    toStep: number,
    count: number,
  ): void {
    if (this.width === 1) {
      for (let k = 0; k < count; k++) target[to + k * toStep] = source[from + k * fromStep]
      return
    }
    const { mirror } = this
    for (let k = 0, p = 2 * from, q = 2 * to; k < count; k++, p += 2 * fromStep, q += 2 * toStep) {
      target[q] = source[p]
      target[q + 1] = mirror * source[p + 1]
    }
  }
}

function scatter(source: Values, places: Int32Array, first: number, target: Values, offset: number): void {
  for (let at = first; at < places.length; at++) target[offset + places[at]] = source[at]
}
