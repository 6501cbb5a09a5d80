/** Unchecked operations on dense views, for code that has validated its arguments. */
import { copyFourColumns, copyNumbers } from './copy.ts'
import { allocate, type DType, type Values, widthOf } from './dtype.ts'
import type { DenseMatrix, Triangle } from './matrix.ts'

/** Every view is made here, so that the engine sees one object shape in the kernels. */
export function view<D extends DType>(
  dtype: D,
  rows: number,
  cols: number,
  data: Values<D>,
  offset = 0,
  ld: number = Math.max(1, rows),
): DenseMatrix<D> {
  return { format: 'dense', dtype, rows: small(rows), cols: small(cols), data, offset: small(offset), ld: small(ld) }
}

/** A count that was rounded, or read from a `Float64Array`, may be boxed. One such would slow every later view. */
function small(count: number): number {
  return (count | 0) === count ? count | 0 : count
}

export function zeros<D extends DType>(dtype: D, rows: number, cols: number): DenseMatrix<D> {
  return view(dtype, rows, cols, allocate(dtype, rows * cols))
}

/** The `rows` × `cols` block of `a` whose first entry is (row, col). It shares the data of `a`. */
export function block<D extends DType>(
  a: DenseMatrix<D>,
  row: number,
  col: number,
  rows: number,
  cols: number,
): DenseMatrix<D> {
  return view(a.dtype, rows, cols, a.data, a.offset + row + col * a.ld, a.ld)
}

/** Up to this many numbers a column is too short for the processor to fetch ahead. */
const SHORT_COLUMN = 400

/** Copies `source`, or one triangle of it with the diagonal, into a `target` of the same shape and width. */
export function copyInto(source: DenseMatrix, target: DenseMatrix, triangle?: Triangle): void {
  const { rows, cols } = source
  const width = widthOf(source.dtype)
  if (triangle === undefined && source.ld === rows && target.ld === rows) {
    copyNumbers(source.data, width * source.offset, target.data, width * target.offset, width * rows * cols)
    return
  }
  let j = 0
  if (
    !triangle &&
    width * rows <= SHORT_COLUMN &&
    source.data instanceof Float64Array &&
    target.data instanceof Float64Array
  ) {
    for (; j + 4 <= cols; j += 4) {
      const [from, to] = [width * (source.offset + j * source.ld), width * (target.offset + j * target.ld)]
      copyFourColumns(source.data, from, width * source.ld, target.data, to, width * target.ld, width * rows)
    }
  }
  for (; j < cols; j++) {
    const first = triangle === 'lower' ? j : 0
    const end = triangle === 'upper' ? Math.min(j + 1, rows) : rows
    const from = source.offset + first + j * source.ld
    const to = target.offset + first + j * target.ld
    copyNumbers(source.data, width * from, target.data, width * to, width * (end - first))
  }
}

/** A compact copy of `a`. */
export function copyOf<D extends DType>(a: DenseMatrix<D>): DenseMatrix<D> {
  const copy = zeros(a.dtype, a.rows, a.cols)
  copyInto(a, copy)
  return copy
}
