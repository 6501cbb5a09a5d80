/**
 * Between the columns of B and the rows of Xᴴ, whose unknowns are in the order of elimination. Each direction reads in
 * order and writes at scattered places, since a processor waits for a read and not for a write.
 */
import type { DenseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'

/** The unknowns that are taken at a time: enough to read in streams, while their values in Xᴴ stay in the cache. */
const BLOCK = 256

/** Moves unknowns `start` to `end` − 1 of right-hand side j, or of four from j on, to their `places`. */
type Step = (b: DenseMatrix, j: number, start: number, end: number, places: Int32Array, x: DenseMatrix) => void

/** x(j, placeOf[i]) = conj b(i, j) */
export function transposeIn(b: DenseMatrix, placeOf: Int32Array, x: DenseMatrix): void {
  inBlocks(b, placeOf, x, fourRealIn, oneIn)
}

/** b(order[k], j) = conj x(j, k) */
export function transposeOut(b: DenseMatrix, order: Int32Array, x: DenseMatrix): void {
  inBlocks(b, order, x, fourRealOut, oneOut)
}

function inBlocks(b: DenseMatrix, places: Int32Array, x: DenseMatrix, fourReal: Step, one: Step): void {
  for (let start = 0; start < b.rows; start += BLOCK) {
    const end = Math.min(start + BLOCK, b.rows)
    let j = 0
    if (!isComplex(b.dtype)) for (; j + 4 <= b.cols; j += 4) fourReal(b, j, start, end, places, x)
    for (; j < b.cols; j++) one(b, j, start, end, places, x)
  }
}

const fourRealIn: Step = ({ data: b, offset, ld }, j, start, end, placeOf, { data: x, offset: origin, rows }) => {
  for (let i = start, from = offset + start + j * ld; i < end; i++, from++) {
    const to = origin + j + placeOf[i] * rows
    x[to] = b[from]
    x[to + 1] = b[from + ld]
    x[to + 2] = b[from + 2 * ld]
    x[to + 3] = b[from + 3 * ld]
  }
}

const fourRealOut: Step = ({ data: b, offset, ld }, j, start, end, order, { data: x, offset: origin, rows }) => {
  for (let k = start, from = origin + j + start * rows; k < end; k++, from += rows) {
    const to = offset + order[k] + j * ld
    b[to] = x[from]
    b[to + ld] = x[from + 1]
    b[to + 2 * ld] = x[from + 2]
    b[to + 3 * ld] = x[from + 3]
  }
}

const oneIn: Step = (b, j, start, end, placeOf, x) => {
  const width = widthOf(b.dtype)
  for (let i = start; i < end; i++) conjugateEntry(width, b, i + j * b.ld, x, j + placeOf[i] * x.ld)
}

const oneOut: Step = (b, j, start, end, order, x) => {
  const width = widthOf(b.dtype)
  for (let k = start; k < end; k++) conjugateEntry(width, x, j + k * x.ld, b, order[k] + j * b.ld)
}

function conjugateEntry(width: number, source: DenseMatrix, from: number, target: DenseMatrix, to: number): void {
  target.data[width * (target.offset + to)] = source.data[width * (source.offset + from)]
  if (width === 2) target.data[2 * (target.offset + to) + 1] = -source.data[2 * (source.offset + from) + 1]
}
