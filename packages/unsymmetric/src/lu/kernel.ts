/** What is left of A after its singletons, with large entries on its diagonal and scaled by powers of two. */
import type { SparseMatrix, Values } from '@cholla/core'
import { allocate, widthOf } from '@cholla/core/internal'
import { maximumProductMatching } from '@cholla/scaling'
import { allocateIndices, csc } from '@cholla/sparse/internal'
import { emptyLine } from './errors.ts'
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
export function kernelOf(a: SparseMatrix, singletons: Singletons, mayPermute: boolean): Kernel {
  const plain = submatrix(a, allBut(a.rows, singletons.rows), allBut(a.cols, singletons.columns))
  if (hasStrongDiagonal(plain, scaled(plain, a).values, widthOf(a.dtype))) return plain
  const { rows, columns, colPtr, rowIndex } = plain
  const ones = new Float64Array(rows.length).fill(1)
  const matrix = csc(
    a.dtype,
    { rows: rows.length, cols: rows.length, colPtr, rowIndex },
    gathered(plain, a, ones, ones),
    'general',
  )
  const { rowOfColumn, size, scaling } = maximumProductMatching(matrix)
  if (size < rows.length) throw emptyLine('column', columns[rowOfColumn.indexOf(-1)])
  if (!mayPermute) return plain
  const matched = submatrix(
    a,
    rowOfColumn.map((row) => rows[row]),
    columns,
  )
  return { ...matched, columnScale: scaling.col.map((scale) => inversePower(1 / scale)) }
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

function sizeOf(values: Values, width: number, p: number): number {
  return width === 1 ? Math.abs(values[p]) : Math.max(Math.abs(values[2 * p]), Math.abs(values[2 * p + 1]))
}

/** The kernel of `a`, with the largest entry of each row, and then of each column, between 1 and 2. */
export function scaled(kernel: Kernel, a: SparseMatrix): ScaledKernel {
  const { columns, colPtr, rowIndex, source } = kernel
  const width = widthOf(a.dtype)
  const rowScale = new Float64Array(columns.length)
  const columnScale = kernel.columnScale.slice()
  for (let j = 0; j < columns.length; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const size = sizeOf(a.values, width, source[p]) * columnScale[j]
      if (size > rowScale[rowIndex[p]]) rowScale[rowIndex[p]] = size
    }
  }
  for (let i = 0; i < rowScale.length; i++) rowScale[i] = inversePower(rowScale[i])
  let size = 0
  for (let j = 0; j < columns.length; j++) {
    let largest = 0
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const entry = sizeOf(a.values, width, source[p]) * rowScale[rowIndex[p]]
      if (entry > largest) largest = entry
    }
    columnScale[j] = inversePower(largest)
    size = Math.max(size, largest * columnScale[j])
  }
  return { values: gathered(kernel, a, rowScale, columnScale), rowScale, columnScale, size: size || 1 }
}

function gathered(
  { colPtr, rowIndex, source }: Kernel,
  a: SparseMatrix,
  rowScale: Float64Array,
  columnScale: Float64Array,
): Values {
  const values = allocate(a.dtype, source.length)
  const isComplex = widthOf(a.dtype) === 2
  for (let j = 0; j < columnScale.length; j++) {
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end; p++) {
      const scale = rowScale[rowIndex[p]]
      if (isComplex) {
        values[2 * p] = a.values[2 * source[p]] * scale * columnScale[j]
        values[2 * p + 1] = a.values[2 * source[p] + 1] * scale * columnScale[j]
      } else values[p] = a.values[source[p]] * scale * columnScale[j]
    }
  }
  return values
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
