/** Solves with a panel of L and one vector: a small triangle, and then a product with the columns below it. */
import { ENTRY, imaginaryAt, realAt, setEntry, subtractProduct } from './entries'
import { addColumns, addDots } from './matrix-vector'
import { markViews, releaseViews, View } from './view'

/** As many columns as the products take at a time. */
const STEP = 4

export function substituteForward(panel: View, x: i32): void {
  const mark = markViews()
  for (let first = 0; first < panel.cols; first += STEP) {
    const end = min(first + STEP, panel.cols)
    for (let j = first; j < end; j++) {
      const pivot = x + j * ENTRY
      const toColumn = panel.at + j * panel.across - x
      const diagonal = realAt(pivot + toColumn)
      const re = realAt(pivot) / diagonal
      const im = imaginaryAt(pivot) / diagonal
      setEntry(pivot, re, im)
      for (let at = pivot + ENTRY; at < x + end * ENTRY; at += ENTRY) {
        inline.always(subtractProduct(at, realAt(at + toColumn), imaginaryAt(at + toColumn), re, im))
      }
    }
    addColumns(-1, 0, panel.block(end, first, panel.rows - end, end - first), x + first * ENTRY, x + end * ENTRY)
    releaseViews(mark)
  }
}

export function substituteBackward(panel: View, x: i32): void {
  const mark = markViews()
  panel.conjugate = 1
  for (let first = (panel.cols - 1) & -STEP; first >= 0; first -= STEP) {
    const end = min(first + STEP, panel.cols)
    addDots(-1, 0, panel.block(end, first, panel.rows - end, end - first), x + end * ENTRY, x + first * ENTRY)
    releaseViews(mark)
    for (let j = end - 1; j >= first; j--) {
      const pivot = x + j * ENTRY
      const toColumn = panel.at + j * panel.across - x
      for (let at = pivot + ENTRY; at < x + end * ENTRY; at += ENTRY) {
        const l = at + toColumn
        inline.always(subtractProduct(pivot, realAt(l), -imaginaryAt(l), realAt(at), imaginaryAt(at)))
      }
      const diagonal = realAt(pivot + toColumn)
      setEntry(pivot, realAt(pivot) / diagonal, imaginaryAt(pivot) / diagonal)
    }
  }
}
