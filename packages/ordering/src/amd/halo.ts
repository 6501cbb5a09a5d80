/**
 * Minimum degree on a part of a graph that sees its boundary: the halo method of Pellegrini, Roman and Amestoy
 * (Concurrency: Pract. Exper. 12, 2000). The halo is eliminated later, by someone else, but counts in every degree.
 */
import type { Graph } from '../graph.ts'
import type { Arena } from '../portable/arena.ts'
import { eliminateUpTo, enlistAll } from './eliminate.ts'
import { emptyQuotientGraph, Field, type QuotientGraph, RECORD } from './quotient-graph.ts'

/**
 * Vertices 0 … n − 1 with their lists, which may also name a halo: the further vertices that have a weight. Any two
 * lists have their common entries in the same order.
 */
export interface HaloGraph extends Graph {
  readonly weights: Int32Array
}

/** Vertices 0 … n − 1 in the order of their elimination. */
export function haloMinimumDegree(graph: HaloGraph, arena: Arena): Int32Array {
  const q = weightedQuotientGraph(graph, arena)
  enlistAll(q)
  eliminateUpTo(q, q.total)
  return q.order
}

function weightedQuotientGraph(graph: HaloGraph, arena: Arena): QuotientGraph {
  const { n, start, neighbours, weights } = graph
  let weight = 0
  for (let v = 0; v < weights.length; v++) weight += weights[v]
  let entries = start[n]
  if (weights.length > n) for (let at = 0; at < start[n]; at++) entries += neighbours[at] >= n ? 1 : 0
  const q = emptyQuotientGraph(weights.length, entries, weight, arena.take(n), arena)
  setWeights(weights, q.nodes)
  if (weights.length > n) reserveHaloLists(graph, q.nodes)
  copyLists(graph, q.nodes, q.lists)
  return q
}

/** Makes each vertex a variable of its own, with an empty list. */
function setWeights(weights: Int32Array, nodes: Int32Array): void {
  for (let v = 0, i = 0; v < weights.length; v++, i += RECORD) {
    nodes[i + Field.Start] = 0
    nodes[i + Field.Variables] = 0
    nodes[i + Field.Elements] = 0
    nodes[i + Field.Weight] = weights[v]
    nodes[i + Field.Member] = i
  }
}

/** Places the lists of the halo after the others. */
function reserveHaloLists({ n, start, neighbours }: HaloGraph, nodes: Int32Array): void {
  let free = start[n]
  for (let at = 0; at < free; at++) if (neighbours[at] >= n) nodes[RECORD * neighbours[at] + Field.Start]++
  for (let i = RECORD * n; i < nodes.length; i += RECORD) {
    const length = nodes[i + Field.Start]
    nodes[i + Field.Start] = free
    free += length
  }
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
