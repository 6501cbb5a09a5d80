/** The two orders of elimination for incomplete LU. Both give L and W = Uᴴ. */
import type { Complex, DType, SparseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { allocateIndices, transposeStored } from '@cholla/sparse/internal'
import { sparseAdjoint } from '../products.ts'
import { conjugate, entryAt, ONE, over, times } from '../scalars.ts'
import { GrowingColumns, WorkColumn } from './columns.ts'
import { Heap } from './heap.ts'
import { GrowingTriangle } from './triangle.ts'

export interface Rules {
  /** The size below which an entry of each column is dropped. Without it, just those outside the pattern of A are. */
  readonly least: Float64Array | undefined
  /** The pivot to use for `value` in column j. */
  pivot(value: Complex, j: number): Complex
}

export interface Triangles<D extends DType> {
  readonly l: SparseMatrix<D>
  readonly w: SparseMatrix<D>
  /** The row of A for each pivot, if rows were exchanged. */
  readonly order?: Int32Array
}

/** Step j forms row j of U and column j of L (Li, Saad and Chow). */
export function crout<D extends DType>(a: SparseMatrix<D>, { least, pivot }: Rules): Triangles<D> {
  const n = a.cols
  const width = widthOf(a.dtype)
  const adjoint = sparseAdjoint(a)
  const [l, w] = [0, 1].map(() => new GrowingTriangle(n, width, n + (a.rowIndex.length >> 1)))
  const [column, row] = [0, 1].map(() => new WorkColumn(n, width))
  const kept = allocateIndices(n)
  const keep = (work: WorkColumn, j: number): number => {
    let count = 0
    for (let q = 0, end = least ? work.count : work.originals; q < end; q++) {
      const i = work.rows[q]
      if (i > j && !(least && work.sizeAt(i) < least[work === row ? i : j])) kept[count++] = i
    }
    return count
  }
  for (let j = 0; j < n; j++) {
    column.load(a, j, j)
    row.load(adjoint, j, j)
    l.subtractFrom(column, w, j)
    w.subtractFrom(row, l, j)
    const diagonal = pivot(entryAt(column.values, width, j), j)
    l.append(j, ONE, over(ONE, diagonal), column, kept, keep(column, j))
    w.append(j, conjugate(diagonal), ONE, row, kept, keep(row, j))
  }
  return { l: l.toMatrix(a.dtype), w: w.toMatrix(a.dtype) }
}

/**
 * Saad's ILUTP, by columns: step j solves with L so far, and exchanges rows if the diagonal is below `threshold` of the
 * largest.
 */
export function pivoting<D extends DType>(
  a: SparseMatrix<D>,
  least: Float64Array,
  pivot: Rules['pivot'],
  threshold: number,
): Triangles<D> {
  const n = a.cols
  const width = widthOf(a.dtype)
  const [l, u] = [0, 1].map(() => new GrowingColumns(n, width, n + (a.rowIndex.length >> 1)))
  const work = new WorkColumn(n, width)
  const order = allocateIndices(n).map((_, k) => k)
  const place = order.slice()
  const waiting = new Heap(n)
  for (let j = 0; j < n; j++) {
    work.load(a, j, 0)
    for (let seen = 0; ; ) {
      for (; seen < work.count; seen++) if (place[work.rows[seen]] < j) waiting.push(place[work.rows[seen]])
      if (waiting.size === 0) break
      const k = waiting.pop()
      if (work.sizeAt(order[k]) < least[j]) continue
      const entry = entryAt(work.values, width, order[k])
      u.push(k, entry)
      work.subtract(entry, l, l.colPtr[k] + 1, l.colPtr[k + 1])
    }
    let best = order[j]
    for (let q = 0; q < work.count; q++) {
      const i = work.rows[q]
      if (place[i] > j && work.sizeAt(i) > work.sizeAt(best)) best = i
    }
    if (work.sizeAt(order[j]) < threshold * work.sizeAt(best)) {
      order[place[best]] = order[j]
      place[order[j]] = place[best]
      order[j] = best
      place[best] = j
    }
    const diagonal = pivot(entryAt(work.values, width, order[j]), j)
    const inverse = over(ONE, diagonal)
    u.push(j, diagonal)
    l.push(order[j], ONE)
    for (let q = 0; q < work.count; q++) {
      const i = work.rows[q]
      if (place[i] > j && !(work.sizeAt(i) < least[j])) l.push(i, times(inverse, entryAt(work.values, width, i)))
    }
    u.close(j)
    l.close(j)
  }
  for (let p = 0; p < l.count; p++) l.rowIndex[p] = place[l.rowIndex[p]]
  // Transposing twice sorts the rows.
  return { l: transposeStored(transposeStored(l.toMatrix(a.dtype))), w: sparseAdjoint(u.toMatrix(a.dtype)), order }
}
