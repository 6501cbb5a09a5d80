/** Sums a front from the entries of A, the update matrices of its children, and what they have delayed. */
import type { DenseMatrix, Values } from '@cholla/core'
import { firstAtLeast, widthOf } from '@cholla/core/internal'
import { type Assembly, pivotCount } from '@cholla/symbolic/internal'
import { type Front, frontOf, type Store } from './front.ts'

/** Two values for each entry of the assembly: the one in the pivot's column, and its mirror image. */
export interface Originals {
  readonly assembly: Assembly
  readonly values: Values
}

/** Finds the update matrix of a child. */
type UpdateOf = (child: number) => DenseMatrix

/** Where entry (i, j) of the planned front goes: `data[origin + i × down + j × across]`. */
interface Target {
  readonly data: Values
  readonly origin: number
  readonly down: number
  readonly across: number
}

/** Rows `top` to `bottom` − 1 and columns `left` to `right` − 1 of the planned front. */
type Extent = Readonly<Record<'top' | 'bottom' | 'left' | 'right', number>>

/** Starts candidates `from` to `to` − 1 of front f, as columns and as rows, from the updates of its children. */
export function startCandidates(
  store: Store,
  f: number,
  { panel, beyond }: Front,
  from: number,
  to: number,
  updateOf: UpdateOf,
): void {
  const { data } = panel
  const width = widthOf(store.dtype)
  data.fill(0, width * (panel.offset + from * panel.rows), width * (panel.offset + to * panel.rows))
  data.fill(0, width * (beyond.offset + from * beyond.rows), width * (beyond.offset + to * beyond.rows))
  const own = pivotCount(store.fronts, f)
  const delayed = panel.cols - own
  const [first, end, all] = [from - delayed, to - delayed, own + beyond.rows]
  const columns = { data, origin: panel.offset + delayed * (1 + panel.ld), down: 1, across: panel.ld }
  addChildren(store, f, updateOf, columns, { top: 0, bottom: all, left: first, right: end })
  const rows = { data, origin: beyond.offset + delayed * beyond.ld - own, down: beyond.ld, across: 1 }
  addChildren(store, f, updateOf, rows, { top: first, bottom: end, left: own, right: all })
}

/** Adds the children to columns `from` to `to` − 1 of the update matrix of front f. */
export function finishUpdate(
  store: Store,
  f: number,
  update: DenseMatrix,
  from: number,
  to: number,
  updateOf: UpdateOf,
): void {
  const own = pivotCount(store.fronts, f)
  const target = { data: update.data, origin: update.offset - own * (1 + update.ld), down: 1, across: update.ld }
  addChildren(store, f, updateOf, target, { top: own, bottom: own + update.rows, left: own + from, right: own + to })
}

function addChildren({ fronts, dtype }: Store, f: number, updateOf: UpdateOf, target: Target, extent: Extent): void {
  const { childPtr, children, boundaryPtr, positionInParent: positions } = fronts
  const { data, origin, down, across } = target
  for (let at = childPtr[f]; at < childPtr[f + 1]; at++) {
    const first = boundaryPtr[children[at]]
    const end = boundaryPtr[children[at] + 1]
    const top = firstAtLeast(positions, first, end, extent.top)
    const bottom = firstAtLeast(positions, top, end, extent.bottom)
    const left = firstAtLeast(positions, first, end, extent.left)
    const right = firstAtLeast(positions, left, end, extent.right)
    const { data: source, offset, ld } = updateOf(children[at])
    for (let j = left; j < right; j++) {
      const from = offset + (j - first) * ld - first
      const to = origin + positions[j] * across
      if (widthOf(dtype) === 1) {
        for (let i = top; i < bottom; i++) data[to + positions[i] * down] += source[from + i]
        continue
      }
      for (let i = top; i < bottom; i++) {
        data[2 * (to + positions[i] * down)] += source[2 * (from + i)]
        data[2 * (to + positions[i] * down) + 1] += source[2 * (from + i) + 1]
      }
    }
  }
}

/** Names the candidates of front f, and adds the entries of A and those that its children have delayed. */
export function finishCandidates(store: Store, f: number, front: Front, { assembly, values }: Originals): void {
  const { firstColumn, childPtr, children } = store.fronts
  const { lists, rowsAt, columnsAt, panel } = front
  const delayed = panel.cols - pivotCount(store.fronts, f)
  for (let k = delayed, id = firstColumn[f]; k < panel.cols; k++, id++) {
    lists[rowsAt + k] = lists[columnsAt + k] = id
    for (let at = assembly.colPtr[id]; at < assembly.colPtr[id + 1]; at++) {
      addEntry(front, delayed + assembly.position[at], k, values, 2 * at)
      addEntry(front, k, delayed + assembly.position[at], values, 2 * at + 1)
    }
  }
  for (let at = childPtr[f], place = 0; place < delayed; at++)
    place += addDelayed(store, children[at], front, place, delayed)
}

/** Gives how many the child has delayed. They become the candidates from `place` on. */
function addDelayed(store: Store, child: number, front: Front, place: number, delayed: number): number {
  const { boundaryPtr, positionInParent } = store.fronts
  const { panel, beyond, lists, rowsAt, columnsAt } = frontOf(store, child)
  const first = store.eliminated[child]
  const shift = place - first
  for (let k = first; k < panel.cols; k++) {
    lists[front.rowsAt + k + shift] = lists[rowsAt + k]
    lists[front.columnsAt + k + shift] = lists[columnsAt + k]
    const column = panel.offset + k * panel.ld
    for (let i = first; i < panel.cols; i++) addEntry(front, i + shift, k + shift, panel.data, column + i)
    for (let i = 0; i < beyond.rows; i++) {
      const position = delayed + positionInParent[boundaryPtr[child] + i]
      addEntry(front, position, k + shift, panel.data, column + panel.cols + i)
      addEntry(front, k + shift, position, panel.data, beyond.offset + k * beyond.ld + i)
    }
  }
  return panel.cols - first
}

function addEntry({ panel, beyond }: Front, i: number, j: number, source: Values, from: number): void {
  const to = j < panel.cols ? panel.offset + i + j * panel.ld : beyond.offset + j - panel.cols + i * beyond.ld
  if (widthOf(panel.dtype) === 1) panel.data[to] += source[from]
  else {
    panel.data[2 * to] += source[2 * from]
    panel.data[2 * to + 1] += source[2 * from + 1]
  }
}
