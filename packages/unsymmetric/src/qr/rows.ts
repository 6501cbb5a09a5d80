/** Moves rows between a tall matrix and the dense block on which a front works. */
import type { DenseMatrix } from '@cholla/core'
import { widthOf, zeros } from '@cholla/core/internal'

/** Row i of `part` becomes row `list[start + i]` of `whole`. */
export function gatherRows(whole: DenseMatrix, list: Int32Array, start: number, part: DenseMatrix): void {
  const [source, target, width] = [whole.data, part.data, widthOf(part.dtype)]
  for (let j = 0; j < part.cols; j++) {
    const top = whole.offset + j * whole.ld
    for (let i = 0, to = width * (part.offset + j * part.ld); i < part.rows; i++) {
      const from = width * (top + list[start + i])
      target[to++] = source[from]
      if (width === 2) target[to++] = source[from + 1]
    }
  }
}

/** The reverse of `gatherRows`. */
export function scatterRows(whole: DenseMatrix, list: Int32Array, start: number, part: DenseMatrix): void {
  const [source, target, width] = [part.data, whole.data, widthOf(part.dtype)]
  for (let j = 0; j < part.cols; j++) {
    const top = whole.offset + j * whole.ld
    for (let i = 0, from = width * (part.offset + j * part.ld); i < part.rows; i++) {
      const to = width * (top + list[start + i])
      target[to] = source[from++]
      if (width === 2) target[to + 1] = source[from++]
    }
  }
}

/** X(list, :) */
export function selectRows(x: DenseMatrix, list: Int32Array): DenseMatrix {
  const part = zeros(x.dtype, list.length, x.cols)
  gatherRows(x, list, 0, part)
  return part
}

/** The matrix of `rows` rows that has those of `part` at `list`, and zeros elsewhere. */
export function spreadRows(part: DenseMatrix, list: Int32Array, rows: number): DenseMatrix {
  const whole = zeros(part.dtype, rows, part.cols)
  scatterRows(whole, list, 0, part)
  return whole
}
