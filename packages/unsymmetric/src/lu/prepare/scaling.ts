/** Equilibration of a kernel by powers of two, which is exact. */
import type { SparseMatrix, Values } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import type { Kernel } from './kernel.ts'

export interface ScaledKernel {
  readonly values: Values
  readonly rowScale: Float64Array
  readonly columnScale: Float64Array
  /** The largest real or imaginary part. */
  readonly size: number
}

/** The kernel of `a`, with the largest entry of each row, and then of each column, between 1 and 2. */
export function scaledKernel(kernel: Kernel, a: SparseMatrix): ScaledKernel {
  const values = gathered(kernel, a)
  const shift = widthOf(a.dtype) - 1
  const rowScale = rowScales(kernel, values, shift)
  const columnScale = new Float64Array(rowScale.length)
  let size = 0
  for (let j = 0; j < columnScale.length; j++) {
    const largest = largestInColumn(kernel, values, shift, j, rowScale)
    columnScale[j] = inversePower(largest)
    scaleColumn(kernel, values, shift, j, rowScale, columnScale[j])
    size = Math.max(size, largest * columnScale[j])
  }
  return { values, rowScale, columnScale, size: size || 1 }
}

/** The values of the kernel, as A has them. */
export function gathered({ source }: Kernel, { dtype, values }: SparseMatrix): Values {
  if (widthOf(dtype) * source.length === values.length) return values.slice()
  const copy = allocate(dtype, source.length)
  const shift = widthOf(dtype) - 1
  for (let k = 0; k < copy.length; k++) copy[k] = values[(source[k >> shift] << shift) + (k & shift)]
  return copy
}

/** Here and below, real and imaginary parts count as entries of their own: number k belongs to entry k >> `shift`. */
function rowScales({ colPtr, rowIndex, columnScale }: Kernel, values: Values, shift: number): Float64Array {
  const scales = new Float64Array(columnScale.length)
  for (let j = 0, k = 0; j < scales.length; j++) {
    for (const end = colPtr[j + 1] << shift; k < end; k++) {
      const size = Math.abs(values[k]) * columnScale[j]
      if (size > scales[rowIndex[k >> shift]]) scales[rowIndex[k >> shift]] = size
    }
  }
  for (let i = 0; i < scales.length; i++) scales[i] = inversePower(scales[i])
  return scales
}

function largestInColumn(
  { colPtr, rowIndex }: Kernel,
  values: Values,
  shift: number,
  j: number,
  rowScale: Float64Array,
): number {
  let largest = 0
  for (let k = colPtr[j] << shift, end = colPtr[j + 1] << shift; k < end; k++) {
    const size = Math.abs(values[k]) * rowScale[rowIndex[k >> shift]]
    if (size > largest) largest = size
  }
  return largest
}

function scaleColumn(
  { colPtr, rowIndex }: Kernel,
  values: Values,
  shift: number,
  j: number,
  rowScale: Float64Array,
  scale: number,
): void {
  for (let k = colPtr[j] << shift, end = colPtr[j + 1] << shift; k < end; k++) {
    values[k] = values[k] * rowScale[rowIndex[k >> shift]] * scale
  }
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

/** The power of two that takes `size` to between 1 and 2, as far as normal numbers reach. It is 1 for 0. */
export function inversePower(size: number): number {
  if (size === 0) return 1
  bits.setFloat64(0, size)
  bits.setUint32(0, Math.max(1, 2046 - (bits.getUint32(0) >>> 20)) << 20)
  bits.setUint32(4, 0)
  return bits.getFloat64(0)
}
