import { allocateIndices } from '@cholla/sparse/internal'
import { stepsOn } from './compiled.ts'
import { checkIndexable } from './limits.ts'
import { Arena } from './portable/arena.ts'

/** The positions of a square matrix's entries, by columns. */
export interface Pattern {
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
}

/**
 * An undirected graph without loops or repeated edges. The neighbours of vertex v, ascending, are
 * `neighbours[start[v]]` to `neighbours[start[v + 1] - 1]`.
 */
export interface Graph {
  readonly n: number
  readonly start: Int32Array
  readonly neighbours: Int32Array
}

/**
 * Entries of an arena for each column and entry of a pattern: enough for its graph, the levels of a dissection of a
 * mesh, and an analysis.
 */
const ROOM_RATIO = 32

/** The room of an arena in which to order and analyse a pattern. */
export function roomFor({ colPtr, rowIndex }: Pattern): number {
  return ROOM_RATIO * (colPtr.length + rowIndex.length)
}

/** The graph of A + Aᵀ, for a valid pattern whose entries may be unsorted or repeated. */
export function graphOf({ colPtr, rowIndex }: Pattern, arena: Arena = new Arena()): Graph {
  const n = colPtr.length - 1
  const steps = stepsOn(arena)
  const start = arena.take(n + 1).fill(0)
  const isSortedLower = steps.countEnds(colPtr, rowIndex, start)
  const total = steps.runningSum(start)
  checkIndexable('The graph of the matrix', total)
  const neighbours = arena.take(total)
  steps.fillFromEnds(colPtr, rowIndex, start, neighbours)
  const graph = { n, start, neighbours }
  return isSortedLower ? graph : withoutRepeats(sorted(graph))
}

/** Transposing sorts the lists, and leaves a symmetric structure otherwise as it is. */
function sorted({ n, start, neighbours }: Graph): Graph {
  const cursor = start.slice()
  const transposed = allocateIndices(neighbours.length)
  for (let v = 0; v < n; v++) {
    for (let at = start[v]; at < start[v + 1]; at++) transposed[cursor[neighbours[at]]++] = v
  }
  return { n, start, neighbours: transposed }
}

/** Compacts sorted lists in place. */
function withoutRepeats({ n, start, neighbours }: Graph): Graph {
  let kept = 0
  for (let v = 0, at = 0; v < n; v++) {
    for (let last = -1; at < start[v + 1]; at++) {
      if (neighbours[at] === last) continue
      last = neighbours[at]
      neighbours[kept++] = last
    }
    start[v + 1] = kept
  }
  return { n, start, neighbours: neighbours.subarray(0, kept) }
}
