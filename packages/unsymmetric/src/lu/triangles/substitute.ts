/** Forward and back substitution, in double precision whatever the precision of the factor. */
import type { DenseMatrix } from '@cholla/core'
import { isComplex, view, widthOf } from '@cholla/core/internal'
import { divideColumn } from '@cholla/dense/internal'
import type { Operation } from '@cholla/kernels'
import type { Lines, Triangles } from './triangles.ts'

/** One triangle as a sweep meets it. It has `pivots` if it is U. */
interface Sweep {
  readonly lines: Lines
  readonly order: Int32Array
  readonly scale: Float64Array
  readonly pivots: Triangles['pivots'] | undefined
}

/** X = op(A)⁻¹ X, for a compact X. With Aᵀ = Uᵀ Lᵀ, the two triangles only change places. */
export function substitute(triangles: Triangles, x: DenseMatrix, operation: Operation): void {
  const { dtype, lower, upper, rowOrder, columnOrder, rowScale, columnScale, pivots } = triangles
  const byRows = { lines: lower, order: rowOrder, scale: rowScale, pivots: undefined }
  const byColumns = { lines: upper, order: columnOrder, scale: columnScale, pivots }
  const [first, second] = operation === 'none' ? [byRows, byColumns] : [byColumns, byRows]
  const length = widthOf(dtype) * x.rows
  const [y, z] = [new Float64Array(length), new Float64Array(length)]
  const sign = operation === 'adjoint' ? -1 : 1
  const shift = widthOf(dtype) - 1
  for (let start = 0; start < length * x.cols; start += length) {
    for (let k = 0; k < length; k++) y[k] = x.data[start + k] * first.scale[k >> shift] * (k & shift ? sign : 1)
    if (isComplex(dtype)) sweepComplex(first, second, y, z)
    else sweepReal(first, second, y, z)
    for (let k = 0; k < length; k++) x.data[start + k] = z[k] * second.scale[k >> shift] * (k & shift ? sign : 1)
  }
}

function sweepReal(first: Sweep, second: Sweep, y: Float64Array, z: Float64Array): void {
  const n = first.order.length
  for (let k = 0, { start, index, values } = first.lines; k < n; k++) {
    if (first.pivots) y[first.order[k]] /= first.pivots[k]
    const known = y[first.order[k]]
    if (known !== 0) for (let p = start[k], end = start[k + 1]; p < end; p++) y[index[p]] -= values[p] * known
  }
  for (let k = n - 1, { start, index, values } = second.lines; k >= 0; k--) {
    let sum = y[first.order[k]]
    for (let p = start[k], end = start[k + 1]; p < end; p++) sum -= values[p] * z[index[p]]
    z[second.order[k]] = second.pivots ? sum / second.pivots[k] : sum
  }
}

function sweepComplex(first: Sweep, second: Sweep, y: Float64Array, z: Float64Array): void {
  const n = first.order.length
  for (let k = 0, { start, index, values } = first.lines; k < n; k++) {
    divideByPivot(first, k, y)
    const re = y[2 * first.order[k]]
    const im = y[2 * first.order[k] + 1]
    for (let p = start[k], end = start[k + 1]; p < end; p++) {
      y[2 * index[p]] -= values[2 * p] * re - values[2 * p + 1] * im
      y[2 * index[p] + 1] -= values[2 * p] * im + values[2 * p + 1] * re
    }
  }
  for (let k = n - 1, { start, index, values } = second.lines; k >= 0; k--) {
    let re = y[2 * first.order[k]]
    let im = y[2 * first.order[k] + 1]
    for (let p = start[k], end = start[k + 1]; p < end; p++) {
      re -= values[2 * p] * z[2 * index[p]] - values[2 * p + 1] * z[2 * index[p] + 1]
      im -= values[2 * p] * z[2 * index[p] + 1] + values[2 * p + 1] * z[2 * index[p]]
    }
    z[2 * second.order[k]] = re
    z[2 * second.order[k] + 1] = im
    divideByPivot(second, k, z)
  }
}

function divideByPivot({ order, pivots }: Sweep, k: number, x: Float64Array): void {
  if (pivots) divideColumn(view('complex128', 1, 1, x, order[k]), pivots[2 * k], pivots[2 * k + 1])
}
