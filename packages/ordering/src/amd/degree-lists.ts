/** The variables by degree. Among equals the latest comes first, which keeps the elimination in one region. */
import { Field, NONE, type QuotientGraph } from './quotient-graph.ts'

export function enlist(q: QuotientGraph, i: number, degree: number): void {
  const { nodes, firstOfDegree } = q
  const next = firstOfDegree[degree]
  nodes[i + Field.Degree] = degree
  nodes[i + Field.Next] = next
  nodes[i + Field.Previous] = ~degree
  if (next !== NONE) nodes[next + Field.Previous] = i
  firstOfDegree[degree] = i
  if (degree < q.lowestDegree) q.lowestDegree = degree
}

export function delist({ nodes, firstOfDegree }: QuotientGraph, i: number): void {
  const next = nodes[i + Field.Next]
  const previous = nodes[i + Field.Previous]
  if (next !== NONE) nodes[next + Field.Previous] = previous
  if (previous >= 0) nodes[previous + Field.Next] = next
  else firstOfDegree[~previous] = next
}

/** Removes a variable of the lowest degree from the lists. */
export function takePivot(q: QuotientGraph): number {
  const { firstOfDegree } = q
  let degree = q.lowestDegree
  while (firstOfDegree[degree] === NONE) degree++
  q.lowestDegree = degree
  const pivot = firstOfDegree[degree]
  delist(q, pivot)
  return pivot
}
