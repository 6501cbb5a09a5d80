/** Between the packed and the hybrid format, within one array. */
import { ChollaError, type DType, type HybridMatrix, type PackedMatrix, type StoredMatrix } from '@cholla/core'
import { allocate, checkOptionKeys, copyNumbers, widthOf } from '@cholla/core/internal'
import { copyEntries } from './layout/copy.ts'
import { blockStarts, entriesBefore, layoutOf } from './layout/formats.ts'
import { boxOf, type Layout } from './layout/region.ts'
import { checkShape, checkStored, defaultBlockSize, entriesOf, type StoredFormat } from './shape.ts'

/**
 * Rearranges the data of `a` in place, with a buffer of at most n × `blockSize` entries. The result shares that data,
 * so `a` itself must not be used again.
 */
export function packedToHybrid<D extends DType>(
  a: PackedMatrix<D>,
  options: { blockSize?: number } = {},
): HybridMatrix<D> {
  checkFormat(a, 'packed')
  checkOptionKeys(options, ['blockSize'])
  const result: HybridMatrix<D> = { ...a, format: 'hybrid', blockSize: options.blockSize ?? defaultBlockSize(a.rows) }
  checkShape('', result)
  rearrange(a, result, result.blockSize)
  return result
}

/** Undoes `packedToHybrid`, also in place. */
export function hybridToPacked<D extends DType>(a: HybridMatrix<D>): PackedMatrix<D> {
  checkFormat(a, 'hybrid')
  const { blockSize, ...fields } = a
  const result: PackedMatrix<D> = { ...fields, format: 'packed' }
  rearrange(a, result, blockSize)
  return result
}

function checkFormat(a: StoredMatrix, format: StoredFormat): void {
  checkStored('A', a)
  if (a.format !== format)
    throw new ChollaError('INVALID_ARGUMENT', `A must be a ${format} matrix, got format '${a.format}'`)
}

/** A block column fills the same stretch of the array in both formats, so each can pass through the buffer alone. */
function rearrange(from: PackedMatrix | HybridMatrix, to: PackedMatrix | HybridMatrix, blockSize: number): void {
  const { dtype, rows: n, triangle, data } = from
  const width = widthOf(dtype)
  const buffer = allocate(dtype, Math.min(n * blockSize, entriesOf(from)))
  const buffered = layoutOf({ ...from, data: buffer })
  for (const first of blockStarts(0, n, blockSize)) {
    const end = Math.min(first + blockSize, n)
    const start = entriesBefore(from, first)
    copyNumbers(data, width * start, buffer, 0, width * (entriesBefore(from, end) - start))
    const box = triangle === 'lower' ? boxOf(first, n, first, end) : boxOf(first, end, 0, end)
    copyEntries(shifted(buffered, start), layoutOf(to), box)
  }
}

/** `layout`, over an array that lacks its first `missing` entries. */
function shifted(layout: Layout, missing: number): Layout {
  return {
    ...layout,
    regionsIn: (box) =>
      layout.regionsIn(box).map((region) => ({ ...region, origin: (line) => region.origin(line) - missing })),
  }
}
