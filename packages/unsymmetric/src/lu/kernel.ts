/** What is left of A after its singletons, with large entries on its diagonal and scaled by powers of two. */
import type { SparseMatrix, Values } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import { maximumProductMatching } from '@cholla/scaling'
import { allocateIndices, csc, inversePermutation } from '@cholla/sparse/internal'
import { emptyLine } from './errors.ts'
import { sizeOf } from './multifrontal/pivot.ts'
import type { Singletons } from './singletons.ts'

/** It depends on the values of the first matrix, but serves any with the same pattern. */
export interface Kernel {
  /** Its rows and columns in A. */
  readonly rows: Int32Array
  readonly columns: Int32Array
  /** Its pattern, with the rows of a column in no order, and the place in A of each entry. */
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
  readonly source: Int32Array
  /** Where equilibration starts from. The scales of the rows then follow. */
  readonly columnScale: Float64Array
}

export interface ScaledKernel {
  readonly values: Values
  readonly rowScale: Float64Array
  readonly columnScale: Float64Array
  /** The largest real or imaginary part. */
  readonly size: number
}

/** An equilibrated diagonal with no entry below this is kept, which saves the matching and any symmetry of pattern. */
const STRONG_DIAGONAL = 0.01

/** Throws `SINGULAR` if no permutation puts nonzeros on the whole diagonal. */
export function kernelOf(
  a: SparseMatrix,
  singletons: Singletons,
  mayPermute: boolean,
): { kernel: Kernel; scaled: ScaledKernel } {
  const plain = submatrix(a, allBut(a.rows, singletons.rows), allBut(a.cols, singletons.columns))
  const unpermuted = { kernel: plain, scaled: scaledKernel(plain, a) }
  const { values, columnScale } = unpermuted.scaled
  if (hasStrongDiagonal(plain, values, widthOf(a.dtype))) return unpermuted
  const { rows, columns, colPtr, rowIndex } = plain
  const order = rows.length
  const { rowOfColumn, size, scaling } = maximumProductMatching(
    csc(a.dtype, { rows: order, cols: order, colPtr, rowIndex }, gathered(plain, a), 'general'),
  )
  if (size < order) throw emptyLine('column', columns[rowOfColumn.indexOf(-1)])
  if (!mayPermute) return unpermuted
  const placeOf = inversePermutation(rowOfColumn)
  for (let p = 0; p < rowIndex.length; p++) rowIndex[p] = placeOf[rowIndex[p]]
  for (let j = 0; j < order; j++) {
    rowOfColumn[j] = rows[rowOfColumn[j]]
    columnScale[j] = inversePower(1 / scaling.col[j])
  }
  const kernel = { ...plain, rows: rowOfColumn, columnScale }
  return { kernel, scaled: scaledKernel(kernel, a) }
}

function allBut(n: number, taken: Int32Array): Int32Array {
  const isTaken = new Uint8Array(n)
  for (let k = 0; k < taken.length; k++) isTaken[taken[k]] = 1
  const rest = allocateIndices(n - taken.length)
  for (let i = 0, next = 0; i < n; i++) if (!isTaken[i]) rest[next++] = i
  return rest
}

function submatrix(a: SparseMatrix, rows: Int32Array, columns: Int32Array): Kernel {
  const placeOf = allocateIndices(a.rows).fill(-1)
  for (let i = 0; i < rows.length; i++) placeOf[rows[i]] = i
  const colPtr = allocateIndices(columns.length + 1)
  const [rowIndex, source] = [allocateIndices(a.rowIndex.length), allocateIndices(a.rowIndex.length)]
  let count = 0
  for (let j = 0; j < columns.length; colPtr[++j] = count) {
    for (let p = a.colPtr[columns[j]], end = a.colPtr[columns[j] + 1]; p < end; p++) {
      if (placeOf[a.rowIndex[p]] < 0) continue
      rowIndex[count] = placeOf[a.rowIndex[p]]
      source[count++] = p
    }
  }
  const columnScale = new Float64Array(columns.length).fill(1)
  return {
    rows,
    columns,
    colPtr,
    rowIndex: rowIndex.subarray(0, count),
    source: source.subarray(0, count),
    columnScale,
  }
}

function hasStrongDiagonal({ columns, colPtr, rowIndex }: Kernel, values: Values, width: number): boolean {
  let strong = 0
  for (let j = 0; j < columns.length && strong === j; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      if (rowIndex[p] === j && sizeOf(values, width, p) >= STRONG_DIAGONAL) strong++
    }
  }
  return strong === columns.length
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

function gathered({ source }: Kernel, { dtype, values }: SparseMatrix): Values {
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
function inversePower(size: number): number {
  if (size === 0) return 1
  bits.setFloat64(0, size)
  bits.setUint32(0, Math.max(1, 2046 - (bits.getUint32(0) >>> 20)) << 20)
  bits.setUint32(4, 0)
  return bits.getFloat64(0)
}
