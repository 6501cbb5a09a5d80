/** The loop of a minimum degree ordering. */
import type { Real } from '../portable/arena.ts'
import { enlist, takePivot } from './degree-lists.ts'
import { formElement, measureElements } from './element.ts'
import { emit, Field, type QuotientGraph, RECORD } from './quotient-graph.ts'
import { closeElement, updateDegrees, updateVariables } from './variables.ts'

export function enlistAll(q: QuotientGraph): void {
  const { nodes, firstHalo } = q
  for (let i = 0; i < firstHalo; i += RECORD) {
    if (nodes[i + Field.Weight] > 0) enlist(q, i, nodes[i + Field.Degree])
  }
}

export function eliminateUpTo(q: QuotientGraph, count: number): void {
  while (q.eliminated < count) {
    const { weightLeft } = q
    const pivot = takePivot(q)
    formElement(q, pivot)
    measureElements(q, pivot)
    updateVariables(q, pivot)
    emit(q, pivot)
    closeElement(q, pivot)
    updateDegrees(q, pivot)
    q.flops += flopsOfBlock(weightLeft - q.weightLeft, q.nodes[pivot + Field.Size])
  }
}

/** Σ (boundary + k)² for k = 1 … width. */
function flopsOfBlock(width: Real, boundary: Real): Real {
  return width * (boundary * boundary + (width + 1) * (boundary + (2 * width + 1) / 6))
}
