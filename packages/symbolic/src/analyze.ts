import type { DType, ProgressListener, SparseMatrix, Triangle } from '@cholla/core'
import { bytesPerEntry, checkOptionKeys, flopWeight, invalidArgument } from '@cholla/core/internal'
import { graphOf, plainCopy, roomFor, withArena } from '@cholla/ordering/internal'
import { type ThreadOptions, threadsFor } from '@cholla/scheduler/internal'
import { lowerPattern } from '@cholla/sparse/internal'
import { lowerTriangle } from './lower-triangle.ts'
import { chooseOrdering, type Ordering, type OrderingName } from './ordering.ts'
import { predictedEntries } from './plan/layout.ts'
import { buildStructure, indexBytes, type Structure } from './structure/structure.ts'

/** The options of `analyze`. */
export interface AnalyzeOptions extends ThreadOptions {
  /** By default `'auto'`. */
  ordering?: Ordering
  /** Reads only this triangle of a general matrix. */
  triangle?: Triangle
  onProgress?: ProgressListener
}

/** What factoring a pattern will take. It serves every matrix of that pattern, and survives `structuredClone`. */
export interface Analysis {
  /** `permutation[k]` is the original index of pivot k: A(p, p) = L Lᴴ. */
  readonly permutation: Int32Array
  /** The ordering that was used: the one that `'auto'` chose, or `'given'` for the caller's own permutation. */
  readonly ordering: OrderingName | 'given'
  /** The true entries of L, diagonal included. */
  readonly nnzL: number
  /** Real floating-point operations to factor a matrix of the analysed dtype. */
  readonly flops: number
  /** The predicted memory of a factor of the analysed dtype, with its work space and indices. */
  readonly bytes: number
  /** Opaque: for the library alone, and different from version to version. */
  readonly internals: unknown
}

/** What an analysis has under `internals`. */
interface Internals {
  readonly kind: typeof KIND
  readonly structure: Structure
  /** The dtype that `flops` and `bytes` are for. */
  readonly dtype: DType
}

const KIND = 'cholla-analysis'

/** Orders a symmetric or Hermitian matrix and predicts its Cholesky factor. Only `'matching'` reads the values. */
export function analyze(A: SparseMatrix, options: AnalyzeOptions = {}): Analysis {
  checkOptionKeys(options, ['ordering', 'triangle', 'threads', 'createWorker', 'onProgress'], 'analyze')
  const pattern = { ...lowerPattern('A', A, options.triangle), dtype: A.dtype }
  return analyzePattern(pattern, () => lowerTriangle(A, { triangle: options.triangle }), options)
}

/** `analyze` for a canonical lower triangle that has been checked. */
export function analyzeLower(lower: SparseMatrix, options: AnalyzeOptions = {}): Analysis {
  return analyzePattern(lower, () => lower, options)
}

function analyzePattern(
  lower: Pick<SparseMatrix, 'dtype' | 'colPtr' | 'rowIndex'>,
  entries: () => SparseMatrix,
  { ordering = 'auto', threads, createWorker, onProgress = () => {} }: AnalyzeOptions,
): Analysis {
  if (typeof onProgress !== 'function') throw invalidArgument('onProgress', 'a function', onProgress)
  const options = {
    entries,
    threads: threadsFor({ threads, createWorker }),
    onProgress: (fraction: number) => onProgress({ phase: 'order', fraction }),
  }
  const { name, structure } = withArena(roomFor(lower), (arena) => {
    const graph = graphOf(lower, arena)
    const chosen = chooseOrdering(ordering, graph, { ...options, arena })
    if (!chosen.isFixed) onProgress({ phase: 'order', fraction: 1 })
    onProgress({ phase: 'analyze', fraction: 0 })
    return { name: chosen.name, structure: buildStructure(lower, graph, chosen, arena) }
  })
  const analysis = analysisOf(structure, lower.dtype, name)
  onProgress({ phase: 'analyze', fraction: 1 })
  return analysis
}

export function analysisOf(structure: Structure, dtype: DType, ordering: Analysis['ordering']): Analysis {
  const stored = predictedEntries(structure.fronts) + structure.pattern.rowIndex.length
  return {
    permutation: plainCopy(structure.permutation),
    ordering,
    nnzL: structure.nnzL,
    flops: structure.flops * flopWeight(dtype),
    bytes: stored * bytesPerEntry(dtype) + indexBytes(structure),
    internals: { kind: KIND, structure, dtype } satisfies Internals,
  }
}

/** What is inside an analysis that a caller has handed back. */
export function internalsOf(analysis: unknown): Internals {
  const internals = (analysis as { internals?: Internals } | null | undefined)?.internals
  // A trip through JSON keeps the kind, but not the typed arrays.
  if (internals?.kind === KIND && ArrayBuffer.isView(internals.structure?.order)) return internals
  throw invalidArgument('analysis', 'the result of analyze(), or a structuredClone of it', analysis)
}

export function structureOf(analysis: unknown): Structure {
  return internalsOf(analysis).structure
}
