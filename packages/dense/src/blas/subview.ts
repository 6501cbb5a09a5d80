import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import { block, checkCount, checkDense, checkOptionKeys, invalidArgument, isList } from '@cholla/core/internal'

/** One index, or those from `start` to `end` − 1. By default they start at 0 and end with the matrix. */
export type IndexRange = number | { start?: number; end?: number }

/**
 * A block of `a` that shares its data, with all rows or columns where none are named. `subview(a, { rows: 2 })` is a
 * row, `subview(a, { cols: 0 })` a column, and `subview(a, { rows: { end: 2 }, cols: { start: 1, end: 4 } })` a 2 × 3 block.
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

function boundsOf(name: string, size: number, range: IndexRange = {}): readonly [number, number] {
  const bounds = typeof range === 'number' ? { start: range, end: range + 1 } : range
  if (typeof bounds !== 'object' || bounds === null || isList(bounds))
    throw invalidArgument(name, 'an index or { start, end }', range)
  checkOptionKeys(bounds, ['start', 'end'], `The range of ${name}`)
  const { start = 0, end = size } = bounds
  checkCount(`The start of ${name}`, start)
  checkCount(`The end of ${name}`, end)
  if (start <= end && end <= size) return [start, end]
  const message = `${name} must lie in order within the ${size} ${name} of A, got ${JSON.stringify(range)}`
  throw new ChollaError('INVALID_ARGUMENT', message)
}
