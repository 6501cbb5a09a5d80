/** Orthonormal columns that grow one at a time, on the kernels. */
import { block, copyInto, view, widthOf, zeros } from '@cholla/core/internal'
import { kernelSet, LEAF_SIZE } from '@cholla/kernels'
import type { Apply } from '../products.ts'
import { fillRandom, newVector, norm, realDot, scale, type Width } from '../vectors.ts'
import { type Columns, columnOf, EPSILON, newColumns, product } from './columns.ts'

/** The rows of one call of `gemv`, whose vectors then stay in the cache. */
const PANEL_ROWS = 4096

/** A pass of Gram-Schmidt that leaves less than this of a vector is repeated (Daniel, Gragg, Kaufman and Stewart). */
const REPEAT_BELOW = Math.SQRT1_2

/** A semidefinite metric sees no more than this, relative, in a vector that lies in its null space but for rounding. */
const INVISIBLE = 1e-13

export class Basis {
  /** The columns in use. Lower it to drop the last ones. */
  size = 0
  /** Vᴴ M w, for the last w that was added or projected. */
  coefficients: Float64Array = newVector(0)
  /** Where the next vector is built. */
  readonly work: Float64Array
  readonly width: Width
  readonly rows: number
  readonly #metric: Apply | undefined
  readonly #image: Float64Array
  #columns: Columns
  #seed = 0

  /** The inner product is xᴴ M y, where `metric` applies M, which may be semidefinite. */
  constructor(width: Width, rows: number, metric?: Apply) {
    this.width = width
    this.rows = rows
    this.work = newVector(width * rows)
    this.#metric = metric
    this.#image = metric ? newVector(width * rows) : this.work
    this.#columns = newColumns(width, rows, 0)
  }

  get matrix(): Columns {
    return block(this.#columns, 0, 0, this.rows, this.size)
  }

  column(j: number): Float64Array {
    return columnOf(this.#columns, j)
  }

  reserve(capacity: number): void {
    if (Math.min(capacity, this.rows) <= this.#columns.cols) return
    const { data } = this.#columns
    this.#columns = newColumns(this.width, this.rows, Math.min(capacity + 8, this.rows))
    this.#columns.data.set(data)
  }

  /** Makes `work` orthogonal to the columns, and gives its length, or 0 if only rounding is left of it. */
  project(recent = 0): number {
    this.coefficients = newVector(this.width * this.size)
    let length = this.#measure()
    const noise = EPSILON * length
    // In a three-term recurrence the `recent` columns take nearly all, and one pass over the rest is then enough.
    if (recent > 0) length = this.#subtract(Math.max(0, this.size - recent))
    for (let pass = 0; pass < 3 && length > noise; pass++) {
      const before = length
      length = this.#subtract(0)
      if (length > REPEAT_BELOW * before) return this.size < this.rows ? length : 0
    }
    return 0
  }

  /** Adds what is new in `work`, and gives its length. If that is 0 it adds a random vector, if there is room for one. */
  add(recent = 0): number {
    const length = this.project(recent)
    const { coefficients } = this
    if (length > 0) this.#push(length)
    else this.addRandom()
    this.coefficients = coefficients
    return length
  }

  /** Adds a new random vector, unless the columns span all that the metric sees. */
  addRandom(): boolean {
    if (this.size === this.rows) return false
    fillRandom(this.work, this.#seed++)
    this.#measure()
    const before = norm(this.#image)
    const length = this.project()
    if (length === 0 || norm(this.#image) <= INVISIBLE * before) return false
    this.#push(length)
    return true
  }

  /** Replaces the `q.rows` columns from `first` on by their products with the first `count` columns of `q`. */
  rotate(first: number, q: Columns, count: number): void {
    // A real Q acts on the two parts of complex columns alike.
    const rows = (this.rows * this.width) / widthOf(q.dtype)
    const all = view(q.dtype, rows, this.size, this.#columns.data)
    const buffer = zeros(q.dtype, Math.min(rows, LEAF_SIZE), count)
    for (let row = 0; row < rows; row += LEAF_SIZE) {
      const part = block(buffer, 0, 0, Math.min(LEAF_SIZE, rows - row), count)
      product(block(all, row, first, part.rows, q.rows), block(q, 0, 0, q.rows, count), part)
      copyInto(part, block(all, row, first, part.rows, count))
    }
    const end = first + q.rows
    const later = this.size - end
    const length = this.rows * this.width
    this.#columns.data.copyWithin((first + count) * length, end * length, this.size * length)
    this.size = first + count + later
  }

  #push(length: number): void {
    this.reserve(this.size + 1)
    scale(1 / length, this.work, this.column(this.size++))
  }

  #measure(): number {
    if (!this.#metric) return norm(this.work)
    this.#metric(this.work, this.#image)
    return Math.sqrt(Math.max(0, realDot(this.work, this.#image)))
  }

  /** w −= V Vᴴ M w, over the columns from `first` on. Gives the new length. */
  #subtract(first: number): number {
    const { dtype } = this.#columns
    const kernels = kernelSet(dtype)
    const h = zeros(dtype, this.size - first, 1)
    for (const operation of ['adjoint', 'none'] as const) {
      for (let row = 0; row < this.rows && h.rows > 0; row += PANEL_ROWS) {
        const panel = block(this.#columns, row, first, Math.min(PANEL_ROWS, this.rows - row), h.rows)
        if (operation === 'none') kernels.gemv(-1, panel, h, view(dtype, panel.rows, 1, this.work, row), operation)
        else kernels.gemv(1, panel, view(dtype, panel.rows, 1, this.#image, row), h, operation)
      }
    }
    for (let k = 0; k < h.data.length; k++) this.coefficients[this.width * first + k] += h.data[k]
    return this.#measure()
  }
}
