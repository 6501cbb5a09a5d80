/** Bringing the variables of a new element p up to date. */
import { enlist } from './degree-lists.ts'
import { clearTable, mergeIndistinguishable } from './indistinguishable.ts'
import { discard, emit, Field, type QuotientGraph } from './quotient-graph.ts'

/** Prunes the list of each variable in Lₚ, and removes those that need no elimination step of their own. */
export function updateVariables(q: QuotientGraph, p: number): void {
  const { nodes, lists } = q
  const start = nodes[p + Field.Start]
  const count = nodes[p + Field.Variables]
  const tableBits = clearTable(q, count)
  for (let at = start; at < start + count; at++) {
    const i = lists[at]
    const outside = pruneList(q, i, p)
    if (i >= q.firstHalo) continue
    if (outside === 0) {
      // Mass elimination: all neighbours of i are in the clique of p, so eliminating it as well adds no fill.
      q.weightLeft += nodes[i + Field.Weight]
      emit(q, i)
      discard(nodes, i)
    } else {
      if (outside < nodes[i + Field.Degree]) nodes[i + Field.Degree] = outside
      mergeIndistinguishable(q, i, tableBits)
    }
  }
}

/**
 * Drops from the list of i what p now covers, appends p, and hashes the rest. There is room for p, because i came
 * into Lₚ through the variable p or through an element that p absorbed.
 *
 * Returns |Aᵢ \ Lₚ| + Σ |Lₑ \ Lₚ|, a bound on the weight of the neighbours of i outside Lₚ.
 */
function pruneList({ nodes, lists }: QuotientGraph, i: number, p: number): number {
  const start = nodes[i + Field.Start]
  const firstElement = start + nodes[i + Field.Variables]
  const end = firstElement + nodes[i + Field.Elements]
  let to = start
  let outside = 0
  let hash = 0
  for (let at = start; at < firstElement; at++) {
    const j = lists[at]
    const weight = nodes[j + Field.Weight]
    if (weight <= 0) continue
    outside += weight
    hash = (hash + j) | 0
    lists[to++] = j
  }
  const variables = to - start
  for (let at = firstElement; at < end; at++) {
    const e = lists[at]
    const weight = nodes[e + Field.Outside]
    if (weight > 0) {
      outside += weight
      hash = (hash + e) | 0
      lists[to++] = e
    } else nodes[e + Field.Variables] = 0 // Aggressive absorption: Lₑ ⊆ Lₚ, whether or not e was next to p
  }
  lists[to++] = p
  nodes[i + Field.Variables] = variables
  nodes[i + Field.Elements] = to - start - variables
  nodes[i + Field.Hash] = hash
  return outside
}

/** Drops the variables that have gone from Lₚ, and records |Lₚ|. */
export function closeElement({ nodes, lists }: QuotientGraph, p: number): void {
  const start = nodes[p + Field.Start]
  let to = start
  let size = 0
  for (let at = start, end = start + nodes[p + Field.Variables]; at < end; at++) {
    const i = lists[at]
    const negated = nodes[i + Field.Weight]
    if (negated === 0) continue
    nodes[i + Field.Weight] = -negated
    size -= negated
    lists[to++] = i
  }
  nodes[p + Field.Variables] = to - start
  nodes[p + Field.Size] = size
}

/** dᵢ = min(the weight left, min(old dᵢ, the bound outside Lₚ) + |Lₚ|) − |i|, for each variable i of Lₚ. */
export function updateDegrees(q: QuotientGraph, p: number): void {
  const { nodes, lists, weightLeft, firstHalo } = q
  const size = nodes[p + Field.Size]
  const start = nodes[p + Field.Start]
  for (let at = start, end = start + nodes[p + Field.Variables]; at < end; at++) {
    const i = lists[at]
    const weight = nodes[i + Field.Weight]
    if (i < firstHalo) enlist(q, i, Math.min(weightLeft, nodes[i + Field.Degree] + size) - weight)
  }
}
