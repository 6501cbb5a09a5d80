import type { DenseMatrix, Values } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import type { Assembly } from '@cholla/symbolic/internal'

/** The entries of A: the values of its lower triangle, and where each goes. */
export interface Originals {
  readonly assembly: Assembly
  readonly values: Values
  /** Whether an entry is conjugated when permuting takes it across the diagonal. */
  readonly hermitian: boolean
}

/** Writes the entries of A into a zeroed block of a front, which starts at column `column` of A and at `firstRow`. */
export function placeOriginals(originals: Originals, column: number, firstRow: number, target: DenseMatrix): void {
  const { assembly, values } = originals
  const { colPtr, position, source } = assembly
  const { rows, cols, data, offset, ld } = target
  const complex = isComplex(target.dtype)
  for (let j = 0; j < cols; j++) {
    for (let at = colPtr[column + j], end = colPtr[column + j + 1]; at < end; at++) {
      const i = position[at] - firstRow
      if (i < 0 || i >= rows) continue
      const to = offset + i + j * ld
      const from = source[at] ^ (source[at] >> 31)
      if (complex) {
        data[2 * to] = values[2 * from]
        data[2 * to + 1] = source[at] < 0 && originals.hermitian ? -values[2 * from + 1] : values[2 * from + 1]
      } else data[to] = values[from]
    }
  }
}
