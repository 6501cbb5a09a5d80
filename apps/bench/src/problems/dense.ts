import type { DenseMatrix, DType } from '@cholla/core'
import { widthOf, zeros } from '@cholla/core/internal'
import type { Timing } from '../harness/timing.ts'

export type RealMatrix = DenseMatrix<'float64'>

/** The order at which the dense targets are stated. In float64 its matrix takes 30.5 MiB. */
export const STANDARD_ORDER = 2000

export function caveatForOrder(n: number, standard: number = STANDARD_ORDER): string | undefined {
  return n === standard ? undefined : `the target is for n = ${standard}`
}

/** The rate of a real Cholesky factorization of order `n`, which takes n³/3 operations. */
export function gigaflopsOf(n: number, time: Timing | undefined): number | undefined {
  return time && n ** 3 / 3e6 / time.best
}

/**
 * A full Hermitian matrix with entries that look random, the same on every run. It is positive definite because each
 * diagonal entry exceeds the sum of the rest of its row.
 */
export function definiteMatrix<D extends DType>(dtype: D, n: number): DenseMatrix<D> {
  const a = zeros(dtype, n, n)
  const width = widthOf(dtype)
  for (let j = 0; j < n; j++) {
    a.data[width * (j + j * n)] = n
    for (let i = j + 1; i < n; i++) {
      const [below, above] = [width * (i + j * n), width * (j + i * n)]
      const angle = i * (j + 1)
      a.data[below] = a.data[above] = Math.cos(angle)
      if (width === 1) continue
      a.data[below + 1] = Math.sin(angle)
      a.data[above + 1] = -Math.sin(angle)
    }
  }
  return a
}

/** With zeros on the diagonal, about half of the eigenvalues are negative and every pivot must be searched for. */
export function indefiniteMatrix(n: number): DenseMatrix<'float64'> {
  const a = definiteMatrix('float64', n)
  for (let j = 0; j < n - 1; j++) a.data[j + j * n] = 0
  a.data[n * n - 1] = 1 // Or else the matrix of order 1 would be singular.
  return a
}
