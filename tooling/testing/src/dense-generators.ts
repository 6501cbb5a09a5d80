/** Seeded dense test matrices. They share only types with the library, so they can judge it. */
import type { DenseMatrix, DType } from '../../../packages/core/src/index.ts'

export const ALL_DTYPES: readonly DType[] = ['float32', 'float64', 'complex64', 'complex128']

export type Pair = [re: number, im: number]

/** Numbers in [0, 1) from a 32-bit counter passed through an integer hash. */
export function seededRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491)
  return () => {
    counter = (counter + 0x9e3779b9) | 0
    let bits = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad)
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97)
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32
  }
}

export function entryAt(a: DenseMatrix, i: number, j: number): Pair {
  const at = a.offset + i + j * a.ld
  return a.dtype.startsWith('complex') ? [a.data[2 * at], a.data[2 * at + 1]] : [a.data[at], 0]
}

export function setEntry(a: DenseMatrix, i: number, j: number, [re, im]: Pair): void {
  const at = a.offset + i + j * a.ld
  if (a.dtype.startsWith('complex')) {
    a.data[2 * at] = re
    a.data[2 * at + 1] = im
  } else a.data[at] = re
}

/** A matrix of the given entries. With `padding`, it is a view with that many NaN guard cells around each column. */
export function tabulate(
  dtype: DType,
  rows: number,
  cols: number,
  entry: (i: number, j: number) => Pair,
  padding = 0,
): DenseMatrix {
  const ld = Math.max(1, rows) + padding
  const length = (dtype.startsWith('complex') ? 2 : 1) * (padding + (rows + padding) * cols + (rows ? 0 : cols))
  const data = dtype === 'float32' || dtype === 'complex64' ? new Float32Array(length) : new Float64Array(length)
  const a: DenseMatrix = { format: 'dense', dtype, rows, cols, data: data.fill(Number.NaN), offset: padding, ld }
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) setEntry(a, i, j, entry(i, j))
  return a
}

export function randomDense(dtype: DType, rows: number, cols: number, seed = 1, padding = 0): DenseMatrix {
  const random = seededRandom(seed)
  return tabulate(dtype, rows, cols, () => [2 * random() - 1, 2 * random() - 1], padding)
}

/** A full Hermitian matrix, positive definite because its diagonal exceeds the spectral radius of the rest. */
export function randomDefinite(dtype: DType, n: number, seed = 1, padding = 0): DenseMatrix {
  const a = randomDense(dtype, n, n, seed, padding)
  for (let j = 0; j < n; j++) {
    setEntry(a, j, j, [entryAt(a, j, j)[0] + 4 + 2 * Math.sqrt(n), 0])
    for (let i = j + 1; i < n; i++) {
      const [re, im] = entryAt(a, i, j)
      setEntry(a, j, i, [re, -im])
    }
  }
  return a
}

export function cloneDense(a: DenseMatrix): DenseMatrix {
  return { ...a, data: a.data.slice() }
}
