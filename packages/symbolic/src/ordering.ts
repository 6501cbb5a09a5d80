/** From the caller's `ordering` option to a permutation. */

import { checkedPermutation, invalidArgument, isList } from '@cholla/core/internal'
import { type Graph, type MinimumDegreeOptions, minimumDegree } from '@cholla/ordering/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import type { Pivots } from './structure.ts'

/**
 * The order of elimination: `'amd'` for approximate minimum degree, `'natural'` for the matrix as it stands, `'auto'`
 * to leave the choice to the library, or a permutation whose entry k is the original index of pivot k.
 */
export type Ordering = 'auto' | 'amd' | 'natural' | ArrayLike<number>

export interface ChosenOrdering extends Pivots {
  readonly name: 'amd' | 'natural' | 'given'
}

export function chooseOrdering(ordering: Ordering, graph: Graph, options: MinimumDegreeOptions): ChosenOrdering {
  if (ordering === 'auto' || ordering === 'amd') {
    return { name: 'amd', permutation: minimumDegree(graph, options), isFixed: false }
  }
  if (ordering === 'natural') return { name: 'natural', permutation: identity(graph.n), isFixed: true }
  if (!isList(ordering)) throw invalidArgument('ordering', "'auto', 'amd', 'natural' or a permutation", ordering)
  return { name: 'given', permutation: checkedPermutation('ordering', ordering, graph.n), isFixed: true }
}

function identity(n: number): Int32Array {
  const permutation = allocateIndices(n)
  for (let k = 0; k < n; k++) permutation[k] = k
  return permutation
}
