/** Products with Q, front by front. */
import type { DenseMatrix } from '@cholla/core'
import { block, view, zeros } from '@cholla/core/internal'
import { gatherRows, scatterRows } from '../rows.ts'
import { extentOf } from './eliminate.ts'
import type { Pass } from './factor.ts'
import { applyBlock, type Direction } from './reflections.ts'
import { rowsOf, shapeOf } from './store.ts'

/** B = Q B or Qᴴ B, but for the order of the rows of Qᴴ B, which `homes` tells. */
export function reflectRows({ store, execution }: Pass, b: DenseMatrix, direction: Direction): void {
  const { dtype, fronts, plan, homes, kept } = store
  if (!kept) throw new Error('Q was discarded')
  const room = zeros(
    dtype,
    plan.capacity.reduce((most, rows) => Math.max(most, rows), 0),
    b.cols,
  )
  const nth = (k: number, count: number): number => (direction === 'adjoint' ? k : count - 1 - k)
  for (let step = 0; step < fronts.count; step++) {
    const shape = shapeOf(store, nth(step, fronts.count))
    const part = view(dtype, rowsOf(store, shape), b.cols, room.data)
    gatherRows(b, homes, plan.rowsAt[shape.f], part)
    const blocks = Math.ceil(shape.cols / shape.width)
    for (let k = 0; k < blocks; k++) {
      const { top, height, count } = extentOf(store, shape, nth(k, blocks) * shape.width, shape.width)
      const v = view(dtype, height, count, kept.values, kept.starts[plan.blocksAt[shape.f] + nth(k, blocks)])
      const s = view(dtype, count, count, kept.values, v.offset + height * count)
      applyBlock(execution.kernels, v, s, block(part, top, 0, height, b.cols), direction)
    }
    scatterRows(b, homes, plan.rowsAt[shape.f], part)
  }
}
