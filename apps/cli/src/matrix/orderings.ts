/** What an ordering does to a square sparse matrix, even where the factor is far too large to compute. */
import { allocate, bytesPerEntry, flopWeight, identityPermutation } from '@cholla/core/internal'
import { csc, lowerPattern } from '@cholla/sparse/internal'
import { factorTotals } from '@cholla/symbolic/internal'
import {
  type AnalyzeOptions,
  analyze,
  bandwidth,
  ChollaError,
  type Matrix,
  type ProgressListener,
  permute,
  profile,
  rcm,
  type SparseMatrix,
  type Triangle,
} from 'cholla'
import type { MatrixFlags, OrderingName } from '../flags/matrix.ts'

/** Up to this many entries of L, 2 GiB of doubles, the plan of a factor is quick to make whatever its shape. */
const MAX_PLANNED_ENTRIES = 2 ** 28

type OrderingOptions = Pick<AnalyzeOptions, 'threads' | 'onProgress'>

export interface Prediction {
  ordering: string
  nnzL: number
  flops: number
  bytes: number
  /** Set if the factor was too large to plan, so that `bytes` counts only the entries of L. */
  bytesAtLeast?: true
}

interface Ordered {
  ordering: string
  permutation: Int32Array
  /** The time to find the permutation. */
  milliseconds: number
  /** Present if it came with the permutation. */
  prediction?: Prediction
}

export interface Comparison extends Prediction {
  bandwidth: number
  profile: number
  milliseconds: number
}

/** For a dense or rectangular matrix: refuses the flags that would have no effect on it. */
export function refuseOrderingFlags(a: Matrix, { ordering = 'auto', triangle }: MatrixFlags): void {
  if (ordering !== 'auto' && ordering !== 'natural') throw needsSquareSparse(`--ordering ${ordering}`, a)
  if (triangle !== undefined) throw needsSquareSparse(`--triangle ${triangle}`, a)
}

export function needsSquareSparse(flag: string, { format, rows, cols }: Matrix): ChollaError {
  const kind = format === 'dense' ? 'dense' : `${rows} × ${cols}`
  return new ChollaError('INVALID_ARGUMENT', `${flag} is for square sparse matrices, and A is ${kind}. Leave it out`)
}

/** A square sparse matrix, and the symmetric pattern that a factorization of it would work on. */
export interface Orderable {
  a: SparseMatrix
  triangle?: Triangle
  /** Its values are zeros. */
  pattern: SparseMatrix
}

export function orderable(a: SparseMatrix, triangle?: Triangle): Orderable {
  const lower = lowerPattern('A', a, triangle)
  return { a, triangle, pattern: csc(a.dtype, lower, allocate(a.dtype, lower.rowIndex.length), 'symmetric') }
}

/** The orderings that do not aim at little fill are found without an analysis, whose size grows with the factor. */
export function order(matrix: Orderable, name: OrderingName, options: OrderingOptions): Ordered {
  if (name !== 'natural' && name !== 'rcm') return orderByAnalysis(matrix, name, options)
  const { pattern } = matrix
  const started = performance.now()
  const permutation = name === 'rcm' ? rcm(pattern) : identityPermutation(pattern.rows)
  return { ordering: name, permutation, milliseconds: performance.now() - started }
}

function orderByAnalysis({ a, triangle, pattern }: Orderable, name: OrderingName, options: OrderingOptions): Ordered {
  const started = performance.now()
  let milliseconds = 0
  const onProgress: ProgressListener = (progress) => {
    if (progress.phase === 'order') milliseconds = performance.now() - started
    options.onProgress?.(progress)
  }
  const given = { ...options, ordering: name, onProgress }
  // Matching alone reads the values.
  const analysis = name === 'matching' ? analyze(a, { ...given, triangle }) : analyze(pattern, given)
  const { ordering, permutation, nnzL, flops, bytes } = analysis
  return { ordering, permutation, milliseconds, prediction: { ordering, nnzL, flops, bytes } }
}

export function predict(pattern: SparseMatrix, ordered: Ordered, options: OrderingOptions): Prediction {
  if (ordered.prediction) return ordered.prediction
  const { ordering, permutation } = ordered
  const { nnzL, flops } = factorTotals(pattern, permutation)
  const counted = { ordering, nnzL, flops: flops * flopWeight(pattern.dtype) }
  if (nnzL > MAX_PLANNED_ENTRIES) return { ...counted, bytes: nnzL * bytesPerEntry(pattern.dtype), bytesAtLeast: true }
  return { ...counted, bytes: analyze(pattern, { ...options, ordering: permutation }).bytes }
}

export function compare(matrix: Orderable, name: OrderingName, options: OrderingOptions): Comparison {
  const { pattern } = matrix
  const ordered = order(matrix, name, options)
  const { permutation, milliseconds } = ordered
  const reordered = permute(pattern, permutation)
  return {
    ...predict(pattern, ordered, options),
    bandwidth: bandwidth(reordered),
    profile: profile(reordered),
    milliseconds,
  }
}
