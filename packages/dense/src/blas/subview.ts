import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import { block, checkCount, checkDense, checkOptionKeys, invalidArgument } from '@cholla/core/internal'

/** One index, or `[start, end]` for those from `start` to `end` − 1. */
export type IndexRange = number | readonly [start: number, end: number]

/**
 * A block of `a` that shares its data, with all rows or columns where none are named. `subview(a, { rows: 2 })` is a
 * row, `subview(a, { cols: 0 })` a column, and `subview(a, { rows: [0, 2], cols: [1, 4] })` a 2 × 3 block.
 */
export function subview<D extends DType>(
  a: DenseMatrix<D>,
  ranges: { rows?: IndexRange; cols?: IndexRange },
): DenseMatrix<D> {
  checkDense('A', a)
  checkOptionKeys(ranges, ['rows', 'cols'])
  const [top, bottom] = boundsOf('rows', a.rows, ranges.rows)
  const [left, right] = boundsOf('cols', a.cols, ranges.cols)
  return block(a, top, left, bottom - top, right - left)
}

function boundsOf(name: string, size: number, range: IndexRange = [0, size]): readonly [number, number] {
  const bounds = typeof range === 'number' ? ([range, range + 1] as const) : range
  if (!Array.isArray(bounds) || bounds.length !== 2) throw invalidArgument(name, 'an index or [start, end]', range)
  const [start, end] = bounds
  checkCount(`The start of ${name}`, start)
  checkCount(`The end of ${name}`, end)
  if (start <= end && end <= size) return [start, end]
  const message = `${name} must lie in order within the ${size} ${name} of A, got ${JSON.stringify(range)}`
  throw new ChollaError('INVALID_ARGUMENT', message)
}
