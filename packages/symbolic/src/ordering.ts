/** From the caller's `ordering` option to a permutation. */

import type { SparseMatrix } from '@cholla/core'
import { checkedPermutation, identityPermutation, invalidArgument, isList } from '@cholla/core/internal'
import { type Arena, dissect, type Graph, minimumDegree, reverseCuthillMcKee } from '@cholla/ordering/internal'
import { stepsOn } from './compiled.ts'
import { isWorthDissecting } from './dissection-rule.ts'
import { matchedPartners, mergePartners, type PairedGraph } from './pairs.ts'
import type { Pivots } from './structure/structure.ts'

export type OrderingName = 'amd' | 'nested-dissection' | 'rcm' | 'natural' | 'matching'

/**
 * The order of elimination: `'amd'` for approximate minimum degree, `'nested-dissection'`, `'rcm'` for reverse
 * Cuthill-McKee, `'natural'` for the matrix as it stands, `'auto'` for the better of the first two where trying both
 * pays, or a permutation whose entry k is the original index of pivot k.
 *
 * `'matching'` is for LDLᵀ, and alone reads the values: it pairs each variable whose diagonal entry is too small with a
 * partner from a maximum-product matching, and orders as `'auto'` does while keeping each pair in one front. That
 * predicts more fill, but delays far fewer pivots.
 */
export type Ordering = 'auto' | OrderingName | ArrayLike<number>

export interface ChosenOrdering extends Pivots {
  readonly name: OrderingName | 'given'
}

export const ORDERING_NAMES: readonly ChosenOrdering['name'][] = [
  'amd',
  'nested-dissection',
  'rcm',
  'natural',
  'matching',
  'given',
]

interface OrderingOptions {
  /** The canonical lower triangle with its values, for the ordering that reads them. */
  readonly entries: () => SparseMatrix
  readonly arena: Arena
  readonly threads: number
  readonly onProgress: (fraction: number) => void
}

/** The operations under minimum degree are at least this part of its own estimate, and need no count to be beaten. */
const SURE_SHARE = 0.9

export function chooseOrdering(ordering: Ordering, graph: Graph, options: OrderingOptions): ChosenOrdering {
  switch (ordering) {
    case 'auto':
      return automaticOrdering(graph, { compressed: graph, expand: (order) => order }, options)
    case 'matching': {
      const partner = matchedPartners(options.entries())
      return { ...automaticOrdering(graph, mergePartners(graph, partner), options), name: ordering, partner }
    }
    case 'amd':
      return { name: ordering, permutation: minimumDegree(graph, options).order, isFixed: false }
    case 'nested-dissection':
      return { name: ordering, permutation: dissect(graph, options), isFixed: false }
    case 'rcm':
      return { name: ordering, permutation: reverseCuthillMcKee(graph), isFixed: true }
    case 'natural':
      return { name: ordering, permutation: identityPermutation(graph.n), isFixed: true }
  }
  if (!isList(ordering)) {
    throw invalidArgument(
      'ordering',
      "'auto', 'amd', 'nested-dissection', 'rcm', 'natural', 'matching' or a permutation",
      ordering,
    )
  }
  return { name: 'given', permutation: checkedPermutation('ordering', ordering, graph.n), isFixed: true }
}

/** Minimum degree has the first half of the progress, and dissection the second if it runs. */
function automaticOrdering(
  graph: Graph,
  { compressed, expand }: PairedGraph,
  options: OrderingOptions,
): ChosenOrdering {
  const { arena, onProgress } = options
  const half = (from: number): OrderingOptions => ({ ...options, onProgress: (done) => onProgress(from + done / 2) })
  const candidate = (name: OrderingName, order: Int32Array): ChosenOrdering & { flops: number } => {
    const permutation = expand(order)
    const counted = stepsOn(arena).countColumns(graph, permutation, arena)
    return { name, permutation, isFixed: false, counted, flops: stepsOn(arena).totalsOf(counted.counts).flops }
  }
  const byDegree = minimumDegree(compressed, half(0))
  const early = isWorthDissecting(graph, byDegree.flops) ? undefined : candidate('amd', byDegree.order)
  if (early && !isWorthDissecting(graph, early.flops)) return early
  const dissected = candidate('nested-dissection', dissect(compressed, half(0.5)))
  if (dissected.flops < SURE_SHARE * byDegree.flops) return dissected
  const first = early ?? candidate('amd', byDegree.order)
  return dissected.flops < first.flops ? dissected : first
}
