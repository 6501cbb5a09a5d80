/** The unchecked factorization, solve and inversion, and which method each format and size gets. */
import { ChollaError, type DenseMatrix, type StoredMatrix } from '@cholla/core'
import { copyInto, flopWeight, notPositiveDefinite, view } from '@cholla/core/internal'
import {
  allocateFor,
  checkInRange,
  choleskyFlops,
  type Execution,
  type ExecutionOptions,
  execute,
  executionFor,
  firstFailure,
  newFailureCell,
  scaledTo,
  stripsOf,
} from '@cholla/dense/internal'
import { LEAF_SIZE } from '@cholla/kernels'
import { isShared } from '@cholla/scheduler/internal'
import { factorNarrow, solveNarrow } from './band/narrow.ts'
import { factorByWindows } from './band/window.ts'
import { copyEntries } from './layout/copy.ts'
import { bandwidthOf, layoutOf, triangleEntries } from './layout/formats.ts'
import { PROGRAM } from './program.ts'
import { defaultBlockSize, entriesOf, haveSameLayout, type Shape, withData } from './shape.ts'
import { factorPlan, independentTasks, inversionPlan } from './tiles/graphs.ts'
import { tilingFor } from './tiles/tiling.ts'

/** Up to this bandwidth, plain loops factor and solve faster than the kernels. */
const NARROW_BANDWIDTH = 16

/** Up to this product of bandwidth and right-hand sides, plain loops solve in less time than staging the tiles takes. */
const NARROW_SOLVE = 256

export function factorEntries(a: StoredMatrix): number {
  return a.rows === 0 ? 0 : triangleEntries(a.rows) - triangleEntries(a.rows - bandwidthOf(a) - 1)
}

/** Σ count² over the columns of L. */
export function factorFlops(a: StoredMatrix): number {
  const count = Math.min(a.rows, bandwidthOf(a) + 1)
  return choleskyFlops(a.dtype, count) + flopWeight(a.dtype) * (a.rows - count) * count ** 2
}

export function executionOf(a: StoredMatrix, options: ExecutionOptions): Execution {
  return scaledToFactor(executionFor(a.dtype, options), a)
}

/** Where a band is no wider than a leaf, each panel waits for the one before, so only one thread can work. */
export function scaledToFactor(execution: Execution, a: StoredMatrix): Execution {
  return scaledTo(execution, fitsWindow(a) ? 0 : factorFlops(a))
}

function fitsWindow(a: StoredMatrix): boolean {
  return a.format === 'band' && bandwidthOf(a) <= LEAF_SIZE
}

/**
 * Room for the factor of `a`, which every thread can reach. Packed goes through hybrid, and a band is held as a lower
 * one.
 */
export function workspaceFor(execution: Execution, a: StoredMatrix): StoredMatrix {
  const bandwidth = bandwidthOf(a)
  let shape: Shape = a
  if (a.format === 'packed') shape = { ...a, format: 'hybrid', blockSize: defaultBlockSize(a.rows) }
  if (a.format === 'band') shape = { ...a, triangle: 'lower', bandwidth, ld: bandwidth + 1 }
  return withData(shape, allocateFor(execution, entriesOf(shape)))
}

export function fillWorkspace(a: StoredMatrix, work: StoredMatrix): void {
  if (haveSameLayout(a, work)) work.data.set(a.data)
  else copyEntries(layoutOf(a), layoutOf(work))
}

/** Overwrites a work space with its factor, and gives the threads that took part. */
export function factorWorkspace(
  execution: Execution,
  a: StoredMatrix,
  onProgress?: (fraction: number) => void,
): number {
  if (a.format !== 'band' || !fitsWindow(a)) return factorByTiles(execution, a, onProgress)
  const isNarrow = a.bandwidth <= NARROW_BANDWIDTH
  const failed = isNarrow ? factorNarrow(a) : factorByWindows(execution.kernels, a, onProgress)
  if (failed >= 0) throw notPositiveDefinite(failed)
  if (isNarrow) onProgress?.(1)
  return 1
}

function factorByTiles(execution: Execution, a: StoredMatrix, onProgress?: (fraction: number) => void): number {
  const tiling = tilingFor(a)
  const { graph, tasks } = factorPlan(tiling, execution.threads)
  const failure = newFailureCell(execution.threads)
  const threads = execute(execution, PROGRAM, graph, { kind: 'factor', a, tiling, tasks, failure }, onProgress)
  if (firstFailure(failure) >= 0) throw notPositiveDefinite(firstFailure(failure))
  return threads
}

/** X = L⁻¹ X or L⁻ᴴ X. Threads share the columns of X if they can reach L. */
export function solveWithLower(execution: Execution, l: StoredMatrix, adjoint: boolean, x: DenseMatrix): void {
  const { dtype, rows, cols } = x
  if (l.format === 'band' && (l.bandwidth <= NARROW_BANDWIDTH || l.bandwidth * cols <= NARROW_SOLVE)) {
    solveNarrow(l, adjoint, x)
    return
  }
  const canShare = stripsOf(x, { side: 'left' }).length > 1 && isShared(l.data)
  const scaled = scaledTo(execution, canShare ? 2 * flopWeight(dtype) * factorEntries(l) * cols : 0)
  const work = scaled.threads > 1 ? view(dtype, rows, cols, allocateFor(scaled, rows * cols)) : x
  if (work !== x) copyInto(x, work)
  const strips = stripsOf(work, { side: 'left' })
  const kind = adjoint ? 'backward' : 'forward'
  execute(scaled, PROGRAM, independentTasks(strips.length), { kind, a: l, tiling: tilingFor(l), strips })
  if (work !== x) copyInto(work, x)
}

/** A⁻¹ = L⁻ᴴ L⁻¹, in a new work space. */
export function inverseFrom(execution: Execution, l: StoredMatrix): StoredMatrix {
  if (l.format === 'band') {
    const message = "The inverse of a band matrix is not banded. Use a solve, or convert the matrix to 'rfp' first"
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  const a = workspaceFor(execution, l)
  fillWorkspace(l, a)
  const tiling = tilingFor(a)
  const { graph, tasks } = inversionPlan(tiling)
  execute(execution, PROGRAM, graph, { kind: 'invert', a, tiling, tasks })
  execute(execution, PROGRAM, graph, { kind: 'square', a, tiling, tasks })
  checkInRange('inverse', a)
  return a
}
