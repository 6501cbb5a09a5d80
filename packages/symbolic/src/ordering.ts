/** From the caller's `ordering` option to a permutation. */

import type { SparseMatrix } from '@cholla/core'
import { checkedPermutation, invalidArgument, isList } from '@cholla/core/internal'
import { type Arena, dissect, type Graph, minimumDegree, reverseCuthillMcKee } from '@cholla/ordering/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import { stepsOn } from './compiled.ts'
import { isWorthDissecting } from './dissection-rule.ts'
import { matchedPartners, mergePartners, type PairedGraph } from './pairs.ts'
import type { Pivots } from './structure.ts'

type Method = 'amd' | 'nested-dissection' | 'rcm' | 'natural' | 'matching'

/**
 * The order of elimination: `'amd'` for approximate minimum degree, `'nested-dissection'`, `'rcm'` for reverse
 * Cuthill-McKee, `'natural'` for the matrix as it stands, `'auto'` for the better of the first two where trying both
 * pays, or a permutation whose entry k is the original index of pivot k.
 *
 * `'matching'` is for LDLᵀ, and alone reads the values: it pairs each variable whose diagonal entry is too small with a
 * partner from a maximum-product matching, and orders as `'auto'` does while keeping each pair in one front. That
 * predicts more fill, but delays far fewer pivots.
 */
export type Ordering = 'auto' | Method | ArrayLike<number>

export interface ChosenOrdering extends Pivots {
  readonly name: Method | 'given'
}

interface OrderingOptions {
  /** The canonical lower triangle with its values, for the ordering that reads them. */
  readonly entries: () => SparseMatrix
  readonly arena: Arena
  readonly threads: number
  readonly onProgress: (fraction: number) => void
}

export function chooseOrdering(ordering: Ordering, graph: Graph, options: OrderingOptions): ChosenOrdering {
  switch (ordering) {
    case 'auto':
      return automaticOrdering(graph, { compressed: graph, expand: (order) => order }, options)
    case 'matching': {
      const partner = matchedPartners(options.entries())
      return { ...automaticOrdering(graph, mergePartners(graph, partner), options), name: ordering, partner }
    }
    case 'amd':
      return { name: ordering, permutation: minimumDegree(graph, options), isFixed: false }
    case 'nested-dissection':
      return { name: ordering, permutation: dissect(graph, options), isFixed: false }
    case 'rcm':
      return { name: ordering, permutation: reverseCuthillMcKee(graph), isFixed: true }
    case 'natural':
      return { name: ordering, permutation: identity(graph.n), isFixed: true }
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
  const steps = stepsOn(options.arena)
  const attempt = (method: Method, from: number): ChosenOrdering & { flops: number } => {
    const onProgress = (fraction: number): void => options.onProgress(from + fraction / 2)
    const chosen = chooseOrdering(method, compressed, { ...options, onProgress })
    const permutation = expand(chosen.permutation)
    const counted = steps.countColumns(graph, permutation, options.arena)
    return { ...chosen, permutation, counted, flops: steps.totalsOf(counted.counts).flops }
  }
  const first = attempt('amd', 0)
  if (!isWorthDissecting(graph, first.flops)) return first
  const second = attempt('nested-dissection', 0.5)
  return second.flops < first.flops ? second : first
}

function identity(n: number): Int32Array {
  const permutation = allocateIndices(n)
  for (let k = 0; k < n; k++) permutation[k] = k
  return permutation
}
