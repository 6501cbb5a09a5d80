/** The three numberings of the unknowns: that of A, the order of elimination, and that of `lower()`. */
import { sharedArray } from '@cholla/scheduler/internal'
import { inversePermutation } from '@cholla/sparse/internal'
import type { Panels } from './panels.ts'

/** S A S, in the order of elimination, is L D Lᴴ. Cholesky has neither S nor D. */
export interface Factors {
  readonly panels: Panels
  /** `order[k]` is the unknown of pivot k. */
  readonly order: Int32Array
  /** The same for the rows of `lower()`, in an array that no caller holds. */
  readonly permutation: Int32Array
  /** The diagonal of S, by unknown. */
  readonly scale?: Float64Array
}

interface Numbering {
  /** The pivot of each unknown, and of each row of `lower()`. */
  readonly pivotOf: Int32Array
  readonly pivotOfShown: Int32Array
  /** The row of `lower()` of each pivot. */
  readonly shownAt: Int32Array
}

const numberings = new WeakMap<Int32Array, Numbering>()

export function numberingOf({ order, permutation }: Pick<Factors, 'order' | 'permutation'>): Numbering {
  if (!numberings.has(order)) {
    const pivotOf = inversePermutation(order)
    const pivotOfShown = permutation.map((unknown) => pivotOf[unknown])
    const shownAt = sharedArray(Int32Array, order.length)
    shownAt.set(inversePermutation(pivotOfShown))
    numberings.set(order, { pivotOf, pivotOfShown, shownAt })
  }
  return numberings.get(order) as Numbering
}
