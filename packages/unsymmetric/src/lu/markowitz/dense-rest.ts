/** The end of a Markowitz factorization, on the dense kernels and with partial pivoting. */
import { ChollaError } from '@cholla/core'
import { flopWeight, view } from '@cholla/core/internal'
import { allocateFor, type Execution, eliminateDense, scaledTo } from '@cholla/dense/internal'
import { allocateIndices } from '@cholla/sparse/internal'
import { zeroPivot } from '../errors.ts'
import type { Kernel } from '../prepare/kernel.ts'
import type { Recorder } from '../triangles/recorder.ts'
import type { Active } from './active.ts'
import { type Buckets, NONE } from './buckets.ts'

export function denseFlops(order: number): number {
  return (2 * order ** 3) / 3
}

/** Gives the number of threads that took part. */
export function factorDenseRest(
  available: Execution,
  active: Active,
  kernel: Kernel,
  recorder: Recorder,
  report?: (fraction: number) => void,
): number {
  const { order } = active
  const { dtype } = available.kernels
  const { start, length, index, values, width } = active.columns
  const [rows, columns] = [shortestFirst(active.rowBuckets, order), shortestFirst(active.columnBuckets, order)]
  const placeOf = allocateIndices(kernel.rows.length)
  for (let i = 0; i < order; i++) placeOf[rows[i]] = i
  recorder.reserve((order * (order - 1)) / 2)
  const execution = scaledTo(available, flopWeight(dtype) * denseFlops(order))
  const panel = view(dtype, order, order, allocateFor(execution, order * order))
  for (let j = 0; j < order; j++) {
    for (let at = start[columns[j]], end = at + length[columns[j]]; at < end; at++) {
      const to = width * (placeOf[index[at]] + j * order)
      for (let part = 0; part < width; part++) panel.data[to + part] = values[width * at + part]
    }
  }
  const [rowsInA, columnsInA] = [rows.map((i) => kernel.rows[i]), columns.map((j) => kernel.columns[j])]
  const swaps = allocateIndices(order)
  try {
    const threads = eliminateDense(execution, panel, swaps, report)
    for (const [k, other] of swaps.entries()) [rowsInA[k], rowsInA[other]] = [rowsInA[other], rowsInA[k]]
    recorder.block({ panel, count: order, rows: rowsInA, columns: columnsInA })
    return threads
  } catch (error) {
    if (!(error instanceof ChollaError) || error.code !== 'SINGULAR') throw error
    throw zeroPivot(columnsInA[error.index as number], recorder.settings.dropTolerance)
  }
}

function shortestFirst({ first, next }: Buckets, order: number): Int32Array {
  const lines = allocateIndices(order)
  for (let count = 0, k = 0; k < order; count++) {
    for (let line = first[count]; line !== NONE; line = next[line]) lines[k++] = line
  }
  return lines
}
