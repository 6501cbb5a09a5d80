import { ChollaError, type DenseMatrix, type Triangle } from '@cholla/core'
import { checkFinite, isSingle, widthOf } from '@cholla/core/internal'

/** Refuses an entry that is not finite, or whose square is not. With the rest, no step of an update can overflow. */
export function checkSquarable(name: string, a: DenseMatrix, triangle?: Triangle): void {
  const { dtype, rows, cols, data, offset, ld } = a
  const width = widthOf(dtype)
  const limit = isSingle(dtype) ? 2 ** 64 : 2 ** 512
  for (let j = 0; j < cols; j++) {
    const column = width * (offset + j * ld)
    const end = column + width * (triangle === 'upper' ? j + 1 : rows)
    for (let at = triangle === 'lower' ? column + width * j : column; at < end; at++) {
      if (Math.abs(data[at]) < limit) continue
      checkFinite(name, a, triangle)
      throw new ChollaError(
        'NON_FINITE',
        `${name} holds ${data[at]}, whose square overflows ${dtype}. Scale the problem`,
      )
    }
  }
}
