import type { DenseMatrix, Values } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import type { Group } from './binding/communicator.ts'

/** The numbers of a compact matrix, to be sent. */
export function numbersOf({ dtype, rows, cols, data, offset }: DenseMatrix): Values {
  return data.subarray(widthOf(dtype) * offset, widthOf(dtype) * (offset + rows * cols))
}

/** Σ log lⱼⱼ */
export function logDiagonal({ dtype, cols, data, offset, ld }: DenseMatrix): number {
  let sum = 0
  for (let j = 0; j < cols; j++) sum += Math.log(data[widthOf(dtype) * (offset + j * (ld + 1))])
  return sum
}

/** Y += X */
export function addInto(x: DenseMatrix, y: DenseMatrix): void {
  const width = widthOf(x.dtype)
  for (let j = 0; j < x.cols; j++) {
    const [from, to] = [width * (x.offset + j * x.ld), width * (y.offset + j * y.ld)]
    for (let at = 0; at < width * x.rows; at++) y.data[to + at] += x.data[from + at]
  }
}

/**
 * MPI does not promise every rank the same rounding of a sum, and a rank that decided otherwise would leave the rest
 * waiting.
 */
export function addUp(group: Group, data: Float32Array | Float64Array): void {
  group.reduce(data, 'sum')
  group.broadcast(data)
}
