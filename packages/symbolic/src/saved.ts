/** An analysis in a factor file. The file gives the pattern, the order and the supernodes, and the rest is derived again. */
import { checkChoice, checkedPermutation } from '@cholla/core/internal'
import { arrayIn, type Codec, demand, type FactorRecord, type Loading, type Saving } from '@cholla/dense/internal'
import { type Arena, graphOf, type Pattern, roomFor, withArena } from '@cholla/ordering/internal'
import { areEqual } from '@cholla/sparse/internal'
import { type Analysis, analysisOf, internalsOf } from './analyze.ts'
import { stepsOn } from './compiled.ts'
import { ORDERING_NAMES } from './ordering.ts'
import type { CountedTree } from './structure/counts.ts'
import type { FrontRows } from './structure/fronts.ts'
import { type Structure, structureOfColumns } from './structure/structure.ts'
import { emptyTree, NONE, renumber, subtreeSizes } from './structure/tree.ts'

export const ANALYSIS_CODEC: Codec<Analysis> = {
  kind: 'analysis',
  save(analysis): Saving {
    const { structure, dtype } = internalsOf(analysis)
    return {
      dtype,
      order: structure.n,
      fields: { ordering: analysis.ordering },
      arrays: structureArrays(structure),
      values: [],
    }
  },
  load(record): Loading {
    const { ordering } = record.fields
    checkChoice('ordering', ordering, ORDERING_NAMES)
    return { values: [], finish: () => analysisOf(structureIn(record), record.dtype, ordering) }
  },
}

export function structureArrays({ pattern, order, permutation, fronts }: Structure): FactorRecord['arrays'] {
  return { colPtr: pattern.colPtr, rowIndex: pattern.rowIndex, permutation, order, ...frontArrays(fronts, 'analysis.') }
}

export function frontArrays(
  { count, firstColumn, boundaryPtr, boundary }: FrontRows,
  prefix: string,
): FactorRecord['arrays'] {
  return {
    [`${prefix}firstColumn`]: firstColumn.subarray(0, count + 1),
    [`${prefix}boundaryPtr`]: boundaryPtr.subarray(0, count + 1),
    [`${prefix}boundary`]: boundary.subarray(0, boundaryPtr[count]),
  }
}

/** Supernodes that cover the columns. Their boundaries are checked only for their lengths. */
export function frontsIn(record: FactorRecord, prefix: string): FrontRows {
  const firstColumn = arrayIn(record, `${prefix}firstColumn`, Int32Array)
  const boundaryPtr = arrayIn(record, `${prefix}boundaryPtr`, Int32Array, firstColumn.length)
  const boundary = arrayIn(record, `${prefix}boundary`, Int32Array)
  demand(rises(firstColumn, record.order, 1), 'its supernodes do not cover the columns')
  demand(rises(boundaryPtr, boundary.length, 0), 'the rows of its supernodes overlap')
  return { count: firstColumn.length - 1, firstColumn, boundaryPtr, boundary }
}

/** Whether `starts` goes from 0 to `end`, in steps of at least `step`. */
export function rises(starts: Int32Array, end: number, step: number): boolean {
  return starts.at(-1) === end && starts.every((start, k) => (k === 0 ? start === 0 : start >= starts[k - 1] + step))
}

/** A square pattern with ascending rows, which if `isLower` has nothing above its diagonal. */
export function patternIn(record: FactorRecord, isLower: boolean): Pattern {
  const n = record.order
  const colPtr = arrayIn(record, 'colPtr', Int32Array, n + 1)
  const rowIndex = arrayIn(record, 'rowIndex', Int32Array)
  demand(rises(colPtr, rowIndex.length, 0), 'the columns of its pattern overlap')
  for (let j = 0, p = 0; j < n; j++) {
    for (let least = isLower ? j : 0; p < colPtr[j + 1]; least = rowIndex[p++] + 1) {
      demand(rowIndex[p] >= least && rowIndex[p] < n, 'its pattern has a row that is out of place')
    }
  }
  return { colPtr, rowIndex }
}

export function structureIn(record: FactorRecord): Structure {
  const pattern = patternIn(record, true)
  const [order, permutation] = ['order', 'permutation'].map((name) =>
    checkedPermutation(name, arrayIn(record, name, Int32Array), record.order),
  )
  const saved = frontsIn(record, 'analysis.')
  const structure = withArena(roomFor(pattern), (arena) => {
    const graph = graphOf(pattern, arena)
    const counted = inOrder(stepsOn(arena).countColumns(graph, order, arena), order, arena)
    checkSupernodes(saved, counted, permutation)
    const firstColumn = arena.take(saved.count + 1)
    firstColumn.set(saved.firstColumn)
    const shown = areEqual(order, permutation) ? undefined : permutation
    return structureOfColumns(pattern, graph, { ...counted, firstColumn }, shown, arena)
  })
  const { parent, boundary } = structure.fronts
  const sizes = subtreeSizes(parent, new Int32Array(saved.count))
  const isPostorder = parent.every((above, f) => above === NONE || f - sizes[f] >= above - sizes[above])
  demand(isPostorder, 'its supernodes are not in postorder')
  demand(areEqual(boundary, saved.boundary), 'the rows of its supernodes are not those of its pattern')
  return structure
}

/** Takes a tree from its postorder back to `order`. */
function inOrder({ tree, counts }: CountedTree, order: Int32Array, arena: Arena): CountedTree {
  const n = order.length
  const result = { tree: emptyTree(n, arena), counts: arena.take(n) }
  const place = new Int32Array(n)
  for (let k = 0; k < n; k++) place[tree.pivotOf[order[k]]] = k
  renumber(tree, place, result.tree)
  for (let k = 0; k < n; k++) result.counts[place[k]] = counts[k]
  return result
}

function checkSupernodes(fronts: FrontRows, { tree, counts }: CountedTree, permutation: Int32Array): void {
  const { count, firstColumn, boundaryPtr } = fronts
  const { parent, pivotOf } = tree
  for (let f = 0; f < count; f++) {
    const last = firstColumn[f + 1] - 1
    for (let j = firstColumn[f]; j < last; j++) {
      demand(parent[j] !== NONE && parent[j] <= last, 'a supernode is not a connected part of the elimination tree')
    }
    demand(boundaryPtr[f + 1] - boundaryPtr[f] === counts[last] - 1, 'a supernode has the wrong number of rows')
  }
  const isTaken = new Uint8Array(parent.length)
  for (const original of permutation) {
    demand(!isTaken[parent[pivotOf[original]]], 'its two orders of elimination give different factors')
    isTaken[pivotOf[original]] = 1
  }
}
