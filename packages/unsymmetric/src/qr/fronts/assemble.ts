/** A front stacks its own rows of A and the rows that its children hand up. No entries are added together. */
import type { DenseMatrix, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import type { SortedRows } from '../analysis/analyze.ts'
import { packedStart } from '../analysis/plan.ts'
import { rankOf, type Shape, type Store, shapeOf } from './store.ts'

/** What the fronts need only while they are factored. */
export interface Assembly {
  readonly store: Store
  readonly rows: SortedRows
  /** The entries of A. */
  readonly values: Values
  readonly work: Values
  /** The row in its front of each sorted row of A, and of each row that a child hands up, listed as its boundary is. */
  readonly ownSlots: Int32Array
  readonly childSlots: Int32Array
}

/** Sorts the rows of a front into a staircase. Gives false if they are more than the plan has room for. */
export function arrangeRows({ store, rows, ownSlots, childSlots }: Assembly, shape: Shape): boolean {
  const { fronts, plan, stair, rowAt, homes } = store
  const { childPtr, children, boundaryPtr, positionInParent } = fronts
  const { f, pivots, cols, at } = shape
  const { firstRow, original } = rows
  const first = fronts.firstColumn[f]
  const forEachHandedRow = (visit: (column: number, slot: number, home: number) => void): void => {
    for (let k = childPtr[f]; k < childPtr[f + 1]; k++) {
      const child = shapeOf(store, children[k])
      const [rank, start] = [rankOf(store, child), boundaryPtr[child.f]]
      for (let j = child.pivots; j < child.cols; j++) {
        const row = rowAt[child.at + j]
        if (rowAt[child.at + j + 1] === row) continue
        visit(positionInParent[start + j - child.pivots], start + row - rank, homes[plan.rowsAt[child.f] + row])
      }
    }
  }
  for (let j = 0; j < cols; j++) stair[at + j] = j < pivots ? firstRow[first + j + 1] - firstRow[first + j] : 0
  forEachHandedRow((column) => stair[at + column]++)
  let total = 0
  for (let j = 0; j < cols; j++) {
    total += stair[at + j]
    stair[at + j] = total - stair[at + j]
  }
  if (total > plan.capacity[f]) return false
  for (let j = 0; j < pivots; j++) {
    for (let row = firstRow[first + j]; row < firstRow[first + j + 1]; row++) {
      ownSlots[row] = stair[at + j]++
      homes[plan.rowsAt[f] + ownSlots[row]] = original[row]
    }
  }
  forEachHandedRow((column, slot, home) => {
    childSlots[slot] = stair[at + column]++
    homes[plan.rowsAt[f] + childSlots[slot]] = home
  })
  return true
}

/** Fills `strip`, whose columns follow each other without a gap, with those of the front from `first` on. */
export function fillStrip(assembly: Assembly, { f, pivots }: Shape, strip: DenseMatrix, first: number): void {
  const { store, rows, values, ownSlots } = assembly
  const { firstColumn, childPtr, children } = store.fronts
  const { firstRow, firstEntry, position, source } = rows
  const { data, offset, ld, cols } = strip
  const width = widthOf(store.dtype)
  data.fill(0, width * offset, width * (offset + cols * strip.rows))
  for (let row = firstRow[firstColumn[f]], end = firstRow[firstColumn[f] + pivots]; row < end; row++) {
    for (let p = firstEntry[row]; p < firstEntry[row + 1]; p++) {
      const j = position[p] - first
      if (j < 0 || j >= cols) continue
      const to = width * (offset + ownSlots[row] + j * ld)
      data[to] = values[width * source[p]]
      if (width === 2) data[to + 1] = values[2 * source[p] + 1]
    }
  }
  for (let k = childPtr[f]; k < childPtr[f + 1]; k++) takeChild(assembly, shapeOf(store, children[k]), strip, first)
}

function takeChild({ store, work, childSlots }: Assembly, child: Shape, strip: DenseMatrix, first: number): void {
  const { fronts, plan, rowAt } = store
  const { data, offset, ld, cols } = strip
  const [rank, start] = [rankOf(store, child), fronts.boundaryPtr[child.f]]
  const width = widthOf(store.dtype)
  for (let k = 0; k < child.cols - child.pivots; k++) {
    const j = fronts.positionInParent[start + k] - first
    if (j < 0 || j >= cols) continue
    const top = offset + j * ld
    const end = start + rowAt[child.at + child.pivots + k + 1] - rank
    let from = width * (plan.workAt[child.f] + packedStart(k, plan.capacity[child.f]))
    if (width === 1) for (let i = start; i < end; i++) data[top + childSlots[i]] = work[from++]
    else {
      for (let i = start; i < end; i++) {
        data[2 * (top + childSlots[i])] = work[from++]
        data[2 * (top + childSlots[i]) + 1] = work[from++]
      }
    }
  }
}
