/** From the caller's `ordering` to an analysis. */
import type { ProgressListener, SparseMatrix } from '@cholla/core'
import { MAX_INDEX } from '@cholla/core/internal'
import { amd, colamd, nestedDissection, rcm } from '@cholla/ordering'
import { bucketStarts, transposeStored } from '@cholla/sparse/internal'
import { analyzeColumns, lowerPatternOf, type QrAnalysis } from './analyze.ts'

export const QR_ORDERINGS = ['colamd', 'amd', 'nested-dissection', 'rcm', 'natural'] as const

export type QrOrderingName = (typeof QR_ORDERINGS)[number]

export interface OrderedAnalysis extends QrAnalysis {
  readonly ordering: QrOrderingName | 'given'
}

/** The graph of AᴴA leaves out the longest rows, until it has at most this many edges for each entry of A. */
const EDGES_PER_ENTRY = 100

/** From this many operations for each edge of that graph, dissection saves more time on a mesh than it takes. */
const DISSECTION_RATIO = 1500

export function orderAndAnalyze(
  a: SparseMatrix,
  choice: 'auto' | QrOrderingName | Int32Array,
  threads: number,
  onProgress?: ProgressListener,
): OrderedAnalysis {
  const analysisBy = (ordering: QrOrderingName): OrderedAnalysis => ({
    ...analyzeColumns(a, orderBy(ordering, a, threads)),
    ordering,
  })
  onProgress?.({ phase: 'order', fraction: 0 })
  let best: OrderedAnalysis =
    typeof choice === 'string'
      ? analysisBy(choice === 'auto' ? 'colamd' : choice)
      : { ...analyzeColumns(a, choice), ordering: 'given' }
  if (choice === 'auto' && best.flops > DISSECTION_RATIO * (a.cols + shortRows(a).edges)) {
    const dissected = analysisBy('nested-dissection')
    if (dissected.flops < best.flops) best = dissected
  }
  onProgress?.({ phase: 'order', fraction: 1 })
  return best
}

function orderBy(name: QrOrderingName, a: SparseMatrix, threads: number): Int32Array {
  if (name === 'colamd') return colamd(a)
  if (name === 'natural') return new Int32Array(a.cols).map((_, k) => k)
  const graph = gramPattern(a)
  return name === 'nested-dissection' ? nestedDissection(graph, { threads }) : name === 'amd' ? amd(graph) : rcm(graph)
}

/** The length of the longest rows that the graph of AᴴA can take, and a bound on its edges. */
function shortRows({ rows, cols, colPtr, rowIndex }: SparseMatrix): { longest: number; edges: number } {
  const starts = bucketStarts(rowIndex, rows)
  const lengths = starts.subarray(1).map((end, i) => end - starts[i])
  const shorterThan = bucketStarts(lengths, cols + 1)
  const budget = Math.min(EDGES_PER_ENTRY * colPtr[cols], MAX_INDEX / 4)
  let [longest, edges] = [0, 0]
  for (; longest < cols; longest++) {
    const more = ((shorterThan[longest + 2] - shorterThan[longest + 1]) * (longest + 1) * longest) / 2
    if (edges + more > budget) break
    edges += more
  }
  return { longest, edges }
}

function gramPattern(a: SparseMatrix): SparseMatrix {
  const { colPtr: firstEntry, rowIndex: columnOf } = transposeStored(a)
  const { longest } = shortRows(a)
  return lowerPatternOf(a.cols, (add) => {
    for (let j = 0; j < a.cols; j++) {
      for (let p = a.colPtr[j]; p < a.colPtr[j + 1]; p++) {
        const i = a.rowIndex[p]
        if (firstEntry[i + 1] - firstEntry[i] > longest) continue
        for (let q = firstEntry[i]; columnOf[q] < j; q++) add(j, columnOf[q])
      }
    }
  })
}
