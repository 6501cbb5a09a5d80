/** Products of a checked matrix with a vector in double precision. */
import type { DenseMatrix, DType, SparseMatrix, StoredMatrix } from '@cholla/core'
import { isComplex, isSingle, view, widthOf } from '@cholla/core/internal'
import { conjugateInPlace, toGeneral, transposeStored } from '@cholla/sparse/internal'
import { addStoredProduct } from '@cholla/storage/internal'
import { axpy, dot, newVector } from './vectors.ts'

/** Overwrites y with the image of x, which is another array and stays as it is. */
export type Apply = (x: Float64Array, y: Float64Array) => void

export interface Products {
  readonly apply: Apply
  readonly applyAdjoint: Apply
}

/**
 * For `a` in double precision. Both products gather along columns, which is faster than to scatter. So A x
 * needs a copy of Aᴴ, made on first use.
 */
export function sparseProducts(a: SparseMatrix, hermitian: boolean): Products {
  const general = toGeneral(a)
  const applyAdjoint = gathering(general)
  let apply = hermitian ? applyAdjoint : undefined
  return {
    apply(x, y): void {
      apply ??= gathering(sparseAdjoint(general))
      apply(x, y)
    },
    applyAdjoint,
  }
}

/** y = Aᴴ x */
function gathering(a: SparseMatrix): Apply {
  const values = a.values as Float64Array
  const gather = isComplex(a.dtype) ? gatherComplex : gatherReal
  return (x, y) => gather(a.colPtr, a.rowIndex, values, x, y)
}

function gatherReal(
  starts: Int32Array,
  rows: Int32Array,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let j = 0, p = 0; j < y.length; j++) {
    let sum = 0
    for (const end = starts[j + 1]; p < end; p++) sum += values[p] * x[rows[p]]
    y[j] = sum
  }
}

function gatherComplex(
  starts: Int32Array,
  rows: Int32Array,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let j = 0, p = 0; 2 * j < y.length; j++) {
    let re = 0
    let im = 0
    for (const end = starts[j + 1]; p < end; p++) {
      const i = 2 * rows[p]
      re += values[2 * p] * x[i] + values[2 * p + 1] * x[i + 1]
      im += values[2 * p] * x[i + 1] - values[2 * p + 1] * x[i]
    }
    y[2 * j] = re
    y[2 * j + 1] = im
  }
}

export function denseProducts({ dtype, rows, cols, data, offset, ld }: DenseMatrix): Products {
  const width = widthOf(dtype)
  const columns = Array.from({ length: cols }, (_, j) => {
    const column = data.subarray(width * (offset + j * ld), width * (offset + j * ld + rows))
    return isSingle(dtype) ? new Float64Array(column) : (column as Float64Array)
  })
  return {
    apply(x, y): void {
      y.fill(0)
      for (let j = 0; j < cols; j++) axpy(width === 1 ? x[j] : { re: x[2 * j], im: x[2 * j + 1] }, columns[j], y)
    },
    applyAdjoint(x, y): void {
      for (let j = 0; j < cols; j++) {
        const { re, im } = dot(columns[j], x, width)
        y[width * j] = re
        if (width === 2) y[2 * j + 1] = im
      }
    },
  }
}

export function storedProducts(a: StoredMatrix): Products {
  const dtype = isComplex(a.dtype) ? 'complex128' : 'float64'
  const apply: Apply = (x, y) => addStoredProduct(a, view(dtype, a.rows, 1, x), view(dtype, a.rows, 1, y.fill(0)))
  return { apply, applyAdjoint: apply }
}

/** A real map from `cols` to `rows` entries, as a map of complex vectors. */
export function onParts(apply: Apply, rows: number, cols: number): Apply {
  const [from, to] = [newVector(cols), newVector(rows)]
  return (x, y) => {
    for (let part = 0; part < 2; part++) {
      for (let j = 0; j < cols; j++) from[j] = x[2 * j + part]
      apply(from, to)
      for (let i = 0; i < rows; i++) y[2 * i + part] = to[i]
    }
  }
}

export function sparseAdjoint<D extends DType>(a: SparseMatrix<D>): SparseMatrix<D> {
  return conjugateInPlace(transposeStored(a))
}
