import { Arena, checkIndexable, graphOf, type Pattern, runningSum } from '@cholla/ordering/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import type { Structure } from './structure.ts'
import { eliminationTree, NONE } from './tree.ts'

/**
 * The true pattern of L, with the diagonal first and the rows ascending, where A(p, p) = L Lᴴ. The permutation p is
 * `structure.permutation`, `structure.order`, or another that eliminates children before their parents.
 */
export function factorPattern(structure: Structure, permutation: Int32Array = structure.permutation): Pattern {
  const { n, nnzL, order, counts } = structure
  checkIndexable('The factor as a sparse matrix', nnzL)
  const arena = new Arena()
  const graph = graphOf(structure.pattern)
  const { start, neighbours } = graph
  const { pivotOf, parent } = eliminationTree(graph, permutation, arena)
  const colPtr = allocateIndices(n + 1)
  for (let k = 0; k < n; k++) colPtr[pivotOf[order[k]] + 1] = counts[k]
  const rowIndex = allocateIndices(runningSum(colPtr))
  const cursor = colPtr.slice()
  const lastRow = arena.take(n).fill(NONE)
  // Row i of L is the union of the paths from the entries of row i of A up to i.
  for (let i = 0; i < n; i++) {
    lastRow[i] = i
    rowIndex[cursor[i]++] = i
    for (let at = start[permutation[i]], end = start[permutation[i] + 1]; at < end; at++) {
      for (let j = pivotOf[neighbours[at]]; j < i && lastRow[j] !== i; j = parent[j]) {
        lastRow[j] = i
        rowIndex[cursor[j]++] = i
      }
    }
  }
  return { colPtr, rowIndex }
}
