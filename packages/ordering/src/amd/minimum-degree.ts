/** Approximate minimum degree, the method of Amestoy, Davis and Duff (SIAM J. Matrix Anal. Appl. 17, 1996). */
import type { Graph } from '../graph.ts'
import { Workspace } from '../workspace.ts'
import { enlist, takePivot } from './degree-lists.ts'
import { formElement, measureElements } from './element.ts'
import { emit, Field, type QuotientGraph, quotientGraphOf, RECORD } from './quotient-graph.ts'
import { closeElement, updateDegrees, updateVariables } from './variables.ts'

export interface MinimumDegreeOptions {
  /** Supplies the temporary arrays, and gets them back afterwards. */
  workspace?: Workspace
  /** Told now and then which part of the vertices is ordered. */
  onProgress?: (fraction: number) => void
}

/** Vertices between two reports of progress: some tens of milliseconds of work. */
const REPORT_INTERVAL = 2 ** 15

/** The vertices of `graph` in the order of their elimination. */
export function minimumDegree(graph: Graph, options: MinimumDegreeOptions = {}): Int32Array {
  const { workspace = new Workspace(), onProgress } = options
  const q = quotientGraphOf(graph, workspace)
  enlistAll(q)
  while (q.eliminated < q.total) {
    onProgress?.(q.eliminated / q.total)
    eliminateUpTo(q, Math.min(q.total, q.eliminated + REPORT_INTERVAL))
  }
  workspace.give(q.nodes, q.lists, q.firstOfDegree)
  return q.order
}

export function enlistAll(q: QuotientGraph): void {
  const { nodes } = q
  for (let i = 0; i < q.firstHalo; i += RECORD) {
    if (nodes[i + Field.Weight] > 0) enlist(q, i, nodes[i + Field.Degree])
  }
}

export function eliminateUpTo(q: QuotientGraph, count: number): void {
  while (q.eliminated < count) {
    const pivot = takePivot(q)
    formElement(q, pivot)
    measureElements(q, pivot)
    updateVariables(q, pivot)
    emit(q, pivot)
    closeElement(q, pivot)
    updateDegrees(q, pivot)
  }
}
