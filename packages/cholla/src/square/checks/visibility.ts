/** Whether b is lost beside ‖A‖ ‖x‖. An x that large has a small backward error, whatever it solves. */
import type { Matrix } from '@cholla/core'
import { block, copyOf } from '@cholla/core/internal'
import { scaleRows } from '@cholla/numeric/internal'
import type { Block } from '@cholla/refine'
import { norm } from '@cholla/sparse'
import { roundedCopy, type Scales } from '../rounding.ts'

/** Whether every column of b is at least `share` times that of x. */
export function isVisible(b: Block, x: Block, share: number): boolean {
  const sizeOf = (columns: Block, j: number): number => norm(block(columns, 0, j, columns.rows, 1), 'max')
  for (let j = 0; j < b.cols; j++) if (sizeOf(b, j) < share * sizeOf(x, j)) return false
  return true
}

/** The same for (R A C)(C⁻¹x) = R b, with `share` in units of ‖R A C‖: a few huge entries of A hide nothing there. */
export function isVisibleScaled(a: Matrix, scales: Scales, b: Block, x: Block, share: number): boolean {
  const inverses = scales.col.map((scale) => 1 / scale)
  const size = norm(roundedCopy(a, scales), 'infinity')
  return isVisible(scaleRows(copyOf(b), scales.row), scaleRows(copyOf(x), inverses), share * size)
}
