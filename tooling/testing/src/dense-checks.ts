/** Plain double-precision arithmetic and LAPACK's test ratios, independent of the library. */
import type { DenseMatrix, DType } from '../../../packages/core/src/index.ts'
import { entryAt, tabulate } from './dense-generators.ts'

/** LAPACK's tests pass a ratio below this. */
export const RATIO_LIMIT = 30

export function roundoffOf(dtype: DType): number {
  return dtype === 'float32' || dtype === 'complex64' ? 2 ** -24 : 2 ** -53
}

export function adjointOf(a: DenseMatrix): DenseMatrix {
  return tabulate(a.dtype, a.cols, a.rows, (i, j) => {
    const [re, im] = entryAt(a, j, i)
    return [re, -im]
  })
}

/** One triangle of `a`, with zeros in the other. */
export function triangleOf(a: DenseMatrix, triangle: 'lower' | 'upper'): DenseMatrix {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) =>
    (triangle === 'lower' ? i >= j : i <= j) ? entryAt(a, i, j) : [0, 0],
  )
}

/** For each of `count` vectors, the numbers up to its last nonzero entry. Triangular products skip the rest. */
function nonzeroLengths(vectors: ArrayLike<number>, count: number, length: number): number[] {
  return Array.from({ length: count }, (_, k) => {
    let end = length
    while (end > 0 && vectors[k * length + end - 1] === 0) end--
    return end + (end % 2)
  })
}

export function productOf(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const rowsOfA = tabulate('complex128', a.cols, a.rows, (p, i) => entryAt(a, i, p)).data
  const columnsOfB = tabulate('complex128', b.rows, b.cols, (p, j) => entryAt(b, p, j)).data
  const length = 2 * a.cols
  const [rowEnds, columnEnds] = [nonzeroLengths(rowsOfA, a.rows, length), nonzeroLengths(columnsOfB, b.cols, length)]
  return tabulate('complex128', a.rows, b.cols, (i, j) => {
    let re = 0
    let im = 0
    const end = i * length + Math.min(rowEnds[i], columnEnds[j])
    for (let p = i * length, q = j * length; p < end; p += 2, q += 2) {
      re += rowsOfA[p] * columnsOfB[q] - rowsOfA[p + 1] * columnsOfB[q + 1]
      im += rowsOfA[p] * columnsOfB[q + 1] + rowsOfA[p + 1] * columnsOfB[q]
    }
    return [re, im]
  })
}

export function differenceOf(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  return tabulate('complex128', a.rows, a.cols, (i, j) => {
    const [x, y] = [entryAt(a, i, j), entryAt(b, i, j)]
    return [x[0] - y[0], x[1] - y[1]]
  })
}

/** NaN if any entry is. */
export function oneNormOf(a: DenseMatrix): number {
  let norm = 0
  for (let j = 0; j < a.cols; j++) {
    let sum = 0
    for (let i = 0; i < a.rows; i++) {
      const [re, im] = entryAt(a, i, j)
      sum += im === 0 ? Math.abs(re) : Math.hypot(re, im)
    }
    norm = Math.max(norm, sum)
  }
  return norm
}

/** ‖L Lᴴ − A‖ / (n ‖A‖ ε), for a full `a` and an `l` with zeros above its diagonal. */
export function factorRatio(a: DenseMatrix, l: DenseMatrix): number {
  const error = oneNormOf(differenceOf(productOf(l, adjointOf(l)), a))
  return error === 0 ? 0 : error / oneNormOf(a) / (a.rows * roundoffOf(a.dtype))
}

/** ‖B − A X‖ / (‖A‖ ‖X‖ ε) */
export function solveRatio(a: DenseMatrix, x: DenseMatrix, b: DenseMatrix): number {
  const error = oneNormOf(differenceOf(productOf(a, x), b))
  return error === 0 ? 0 : error / oneNormOf(a) / oneNormOf(x) / roundoffOf(a.dtype)
}

/** Whether two typed arrays hold the same bytes. */
export function sameBits(a: ArrayBufferView, b: ArrayBufferView): boolean {
  return Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength))
}
