/** The two structures of an incomplete factorization: the column that is being formed, and the finished ones. */
import type { Complex, DType, SparseMatrix, Values } from '@cholla/core'
import { allocate, checkCount, modulus } from '@cholla/core/internal'
import { allocateIndices, csc } from '@cholla/sparse/internal'
import { newVector, type Width } from '../vectors.ts'

/** A sparse vector, spread over a dense one in double precision. */
export class WorkColumn {
  readonly values: Float64Array
  /** The first `count` are the rows that have an entry. The first `originals` of those came from A. */
  readonly rows: Int32Array
  count = 0
  originals = 0
  readonly #isListed: Uint8Array
  readonly #width: Width

  constructor(n: number, width: Width) {
    this.values = newVector(width * n)
    this.rows = allocateIndices(n)
    this.#isListed = new Uint8Array(n)
    this.#width = width
  }

  /** Starts again from column j of `a`, from row `first` down. */
  load({ colPtr, rowIndex, values }: SparseMatrix, j: number, first: number): void {
    const width = this.#width
    while (this.count > 0) {
      const i = this.rows[--this.count]
      this.#isListed[i] = this.values[width * i] = this.values[width * i + width - 1] = 0
    }
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      const i = rowIndex[p]
      if (i < first) continue
      this.#isListed[i] = 1
      this.rows[this.count++] = i
      for (let part = 0; part < width; part++) this.values[width * i + part] = values[width * p + part]
    }
    this.originals = this.count
  }

  /** Subtracts a multiple of the entries of `source` from position `from` up to `to`. */
  subtract({ re, im }: Complex, source: GrowingColumns, from: number, to: number): void {
    const { values, rows } = this
    const { rowIndex, values: entries } = source
    const isListed = this.#isListed
    const isReal = this.#width === 1
    for (let p = from; p < to; p++) {
      const i = rowIndex[p]
      if (!isListed[i]) {
        isListed[i] = 1
        rows[this.count++] = i
      }
      if (isReal) values[i] -= re * entries[p]
      else {
        values[2 * i] -= re * entries[2 * p] - im * entries[2 * p + 1]
        values[2 * i + 1] -= re * entries[2 * p + 1] + im * entries[2 * p]
      }
    }
  }

  sizeAt(i: number): number {
    return this.#width === 1 ? Math.abs(this.values[i]) : modulus(this.values[2 * i], this.values[2 * i + 1])
  }
}

/** Compressed columns that grow at the end. */
export class GrowingColumns {
  readonly colPtr: Int32Array
  rowIndex: Int32Array
  values: Float64Array
  count = 0
  readonly #width: Width

  constructor(n: number, width: Width, capacity: number) {
    this.colPtr = allocateIndices(n + 1)
    this.rowIndex = allocateIndices(capacity)
    this.values = newVector(width * capacity)
    this.#width = width
  }

  push(row: number, { re, im }: Complex): void {
    if (this.count === this.rowIndex.length) this.#grow()
    this.values[this.#width * this.count] = re
    if (this.#width === 2) this.values[2 * this.count + 1] = im
    this.rowIndex[this.count++] = row
  }

  close(j: number): void {
    this.colPtr[j + 1] = this.count
  }

  /** The finished square matrix, rounded to `dtype`. */
  toMatrix<D extends DType>(dtype: D): SparseMatrix<D> {
    const { colPtr, count } = this
    const values: Values<D> = allocate(dtype, count)
    values.set(this.values.subarray(0, values.length))
    const n = colPtr.length - 1
    return csc(dtype, { rows: n, cols: n, colPtr, rowIndex: this.rowIndex.slice(0, count) }, values, 'general')
  }

  #grow(): void {
    const { rowIndex, values } = this
    const capacity = 2 * this.count + 1
    checkCount('The room for the entries of the factor', capacity)
    this.rowIndex = allocateIndices(capacity)
    this.values = newVector(this.#width * capacity)
    this.rowIndex.set(rowIndex)
    this.values.set(values)
  }
}
