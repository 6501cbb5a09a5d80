/** Turning a pivot into an element. */
import { delist } from './degree-lists.ts'
import { collectGarbage, discard, Field, NONE, type QuotientGraph } from './quotient-graph.ts'

/**
 * Lₚ = (Aₚ ∪ ⋃ Lₑ for e in Eₚ) \ p. The elements of Eₚ are absorbed, since p now covers them.
 *
 * The order within Lₚ breaks later ties in degree, which moves the flops on a grid by up to 30% either way. Of the
 * orders measured, Aₚ and then the elements from newest to oldest had the mildest worst case.
 */
export function formElement(q: QuotientGraph, p: number): void {
  const { nodes, lists } = q
  const elements = nodes[p + Field.Elements]
  if (elements > 0 && nodes[p + Field.Degree] > lists.length - q.free) collectGarbage(q)
  const firstElement = nodes[p + Field.Start] + nodes[p + Field.Variables]
  const start = elements > 0 ? q.free : nodes[p + Field.Start] // Aₚ alone shrinks to Lₚ where it lies
  q.weightLeft -= nodes[p + Field.Weight]
  nodes[p + Field.Weight] = 0
  let end = gatherVariables(q, p, start)
  for (let at = firstElement + elements - 1; at >= firstElement; at--) {
    end = gatherVariables(q, lists[at], end)
    discard(nodes, lists[at])
  }
  if (elements > 0) q.free = end
  nodes[p + Field.Start] = start
  nodes[p + Field.Variables] = end - start
  nodes[p + Field.Elements] = 0
  nodes[p + Field.MeasuredFor] = NONE
}

/** Writes the variables of `node` that the new element still lacks from position `to` on, and returns their end. */
function gatherVariables(q: QuotientGraph, node: number, to: number): number {
  const { nodes, lists } = q
  const start = nodes[node + Field.Start]
  for (let at = start, end = start + nodes[node + Field.Variables]; at < end; at++) {
    const i = lists[at]
    const weight = nodes[i + Field.Weight]
    if (weight <= 0) continue
    nodes[i + Field.Weight] = -weight
    if (i < q.firstHalo) delist(q, i)
    lists[to++] = i
  }
  return to
}

/** Finds |Lₑ \ Lₚ| for every element e that meets Lₚ, as |Lₑ| less the weight of each variable that they share. */
export function measureElements({ nodes, lists }: QuotientGraph, p: number): void {
  const start = nodes[p + Field.Start]
  for (let at = start, end = start + nodes[p + Field.Variables]; at < end; at++) {
    const i = lists[at]
    const weight = -nodes[i + Field.Weight] | 0
    const first = nodes[i + Field.Start] + nodes[i + Field.Variables]
    for (let k = first, last = first + nodes[i + Field.Elements]; k < last; k++) {
      const e = lists[k]
      const before = nodes[e + Field.MeasuredFor] === p ? nodes[e + Field.Outside] : nodes[e + Field.Size]
      nodes[e + Field.Outside] = before - weight
      nodes[e + Field.MeasuredFor] = p
    }
  }
}
