import { ENTRY, imaginaryAt, realAt, setEntry } from './entries'
import { TEMPORARY } from './layout'
import { newView, View } from './view'

/** Room for a matrix of the shape of `a`, with contiguous columns that do not fall into the same cache sets. */
export function temporaryLike(a: View): View {
  return newView(TEMPORARY, a.rows, a.cols, ENTRY, ((a.rows * ENTRY + 63) & -64) | 64, 0)
}

/** Copies a matrix, or its lower triangle, between any strides. */
export function copyEntries(source: View, target: View, lowerOnly: bool): void {
  const fromStep = source.down
  const toStep = target.down
  for (let j = 0; j < source.cols; j++) {
    const first = lowerOnly ? j : 0
    let from = source.address(first, j)
    let to = target.address(first, j)
    for (let left = source.rows - first; left > 0; left--, from += fromStep, to += toStep) {
      setEntry(to, realAt(from), imaginaryAt(from))
    }
  }
}
