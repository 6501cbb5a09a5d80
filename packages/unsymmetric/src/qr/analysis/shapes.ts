/**
 * The rows of the fronts, foreseen from the pattern. Sorted by their leftmost column they form a staircase, and each
 * column takes a row off it. A dependent column takes none, so its front hands one more row to its parent.
 */
import { boundaryCount, rowCount as columnCount, pivotCount } from '@cholla/symbolic/internal'
import type { QrAnalysis } from './analyze.ts'

/** The reflections that are applied at once. Wider blocks add work on single columns, and zeros under the staircase. */
export const MAX_BLOCK_WIDTH = 32

export function blockWidth(cols: number): number {
  return cols < 128 ? MAX_BLOCK_WIDTH / 2 : MAX_BLOCK_WIDTH
}

interface Shapes {
  /** The most rows that each front may have. */
  readonly capacity: Int32Array
  /** The real operations on each, if no column is dependent. */
  readonly flops: Float64Array
  /** Room for all the blocks of reflections. */
  readonly reflectorEntries: number
}

/** Leaves room for `slack` dependent columns under any front. With `Infinity` there is room whatever the values. */
export function shapesOf({ fronts, rows: { firstRow } }: QrAnalysis, slack: number): Shapes {
  const { count, firstColumn, childPtr, children, boundaryPtr, positionInParent } = fronts
  const [capacity, flops] = [new Int32Array(count), new Float64Array(count)]
  const startsRow = new Uint8Array(boundaryPtr[count])
  const starting = new Int32Array(firstColumn[count])
  let reflectorEntries = 0
  for (let f = 0; f < count; f++) {
    const [first, pivots, cols] = [firstColumn[f], pivotCount(fronts, f), columnCount(fronts, f)]
    for (let j = 0; j < cols; j++) starting[j] = j < pivots ? firstRow[first + j + 1] - firstRow[first + j] : 0
    let most = firstRow[first + pivots] - firstRow[first]
    for (let k = childPtr[f]; k < childPtr[f + 1]; k++) {
      const child = children[k]
      most += Math.min(capacity[child], boundaryCount(fronts, child))
      for (let at = boundaryPtr[child]; at < boundaryPtr[child + 1]; at++)
        starting[positionInParent[at]] += startsRow[at]
    }
    const width = blockWidth(cols)
    let [stair, row] = [0, 0]
    for (let start = 0; start < cols; start += width) {
      const [top, end] = [row, Math.min(start + width, cols)]
      for (let j = start; j < end; j++) {
        stair += starting[j]
        if (stair === row) continue
        flops[f] += 4 * (stair - row++) * (cols - j)
        if (j >= pivots) startsRow[boundaryPtr[f] + j - pivots] = 1
      }
      const height = Math.min(most, stair - top + slack)
      reflectorEntries += blockEntries(height, Math.min(end - start, height))
    }
    capacity[f] = Math.min(most, stair + slack)
  }
  return { capacity, flops, reflectorEntries }
}

/** Kept blocks are counted in these units, so that a 32-bit counter can hand out any array. */
export const BLOCK_UNIT = 4

/** The room of a kept block of `count` reflections: V, and S after it. */
export function blockEntries(height: number, count: number): number {
  return BLOCK_UNIT * Math.ceil(((height + count) * count) / BLOCK_UNIT)
}
