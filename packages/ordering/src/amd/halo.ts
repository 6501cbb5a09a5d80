/**
 * Minimum degree on a part of a graph that sees its boundary: the halo method of Pellegrini, Roman and Amestoy
 * (Concurrency: Pract. Exper. 12, 2000). The halo is eliminated later, by someone else, but counts in every degree.
 */
import { checkIndexable, type Workspace } from '../workspace.ts'
import { eliminateUpTo, enlistAll } from './minimum-degree.ts'
import { beforeElimination, Field, listCapacity, NONE, RECORD } from './quotient-graph.ts'

/** Vertices 0 … n − 1 with their lists, which may also name the halo: the further vertices that have a weight. */
export interface HaloGraph {
  readonly n: number
  readonly start: Int32Array
  /** Any two lists have their common entries in the same order. */
  readonly neighbours: Int32Array
  readonly weights: Int32Array
}

/** Vertices 0 … n − 1 in the order of their elimination, in an array from `memory`. */
export function haloMinimumDegree(graph: HaloGraph, memory: Pick<Workspace, 'take'>): Int32Array {
  const { n, weights } = graph
  checkIndexable('The minimum degree ordering', RECORD * weights.length)
  const nodes = memory.take(RECORD * weights.length).fill(0)
  const weightLeft = setWeights(weights, nodes)
  const free = reserveHaloLists(graph, nodes)
  const lists = memory.take(listCapacity(free, weightLeft))
  copyLists(graph, nodes, lists)
  const firstOfDegree = memory.take(weightLeft).fill(NONE)
  const order = memory.take(n)
  const q = beforeElimination({ nodes, lists, free, firstOfDegree, order, total: n, weightLeft, firstHalo: RECORD * n })
  enlistAll(q)
  eliminateUpTo(q, n)
  return order
}

/** Makes each vertex a variable of its own, and returns the total weight. */
function setWeights(weights: Int32Array, nodes: Int32Array): number {
  let total = 0
  for (let v = 0, i = 0; v < weights.length; v++, i += RECORD) {
    nodes[i + Field.Weight] = weights[v]
    nodes[i + Field.Member] = i
    total += weights[v]
  }
  return total
}

/** Places the lists of the halo after the others, and returns their end. */
function reserveHaloLists({ n, start, neighbours }: HaloGraph, nodes: Int32Array): number {
  let free = start[n]
  for (let at = 0; at < free; at++) if (neighbours[at] >= n) nodes[RECORD * neighbours[at] + Field.Start]++
  for (let i = RECORD * n; i < nodes.length; i += RECORD) {
    const length = nodes[i + Field.Start]
    nodes[i + Field.Start] = free
    free += length
  }
  return free
}

function copyLists({ n, start, neighbours }: HaloGraph, nodes: Int32Array, lists: Int32Array): void {
  const firstHalo = RECORD * n
  for (let v = 0, i = 0; v < n; v++, i += RECORD) {
    let degree = 0
    for (let at = start[v], end = start[v + 1]; at < end; at++) {
      const j = RECORD * neighbours[at]
      lists[at] = j
      degree += nodes[j + Field.Weight]
      if (j >= firstHalo) lists[nodes[j + Field.Start] + nodes[j + Field.Variables]++] = i
    }
    nodes[i + Field.Start] = start[v]
    nodes[i + Field.Variables] = start[v + 1] - start[v]
    nodes[i + Field.Degree] = degree
  }
}
