/** Triangles stored among NaN, so that a routine which reads or writes anything else is found out. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { adjointOf, cloneDense, entryAt, tabulate, triangleOf } from '@cholla/testing'
import { potrf } from '../src/index.ts'

export const countNaN = (a: DenseMatrix): number => Array.from(a.data).filter(Number.isNaN).length

/** The lower triangle of `a`, or its adjoint in the upper one. */
export function stored(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  const source = triangle === 'lower' ? a : adjointOf(a)
  const isKept = (i: number, j: number) => (triangle === 'lower' ? i >= j : i <= j)
  return tabulate(
    a.dtype,
    a.rows,
    a.rows,
    (i, j) => (isKept(i, j) ? entryAt(source, i, j) : [Number.NaN, Number.NaN]),
    3,
  )
}

/** The reverse of `stored`, with zeros above the diagonal. */
export function asLower(a: DenseMatrix, triangle: Triangle): DenseMatrix {
  return triangle === 'lower' ? triangleOf(a, 'lower') : adjointOf(triangleOf(a, 'upper'))
}

export function lowerFactorOf(a: DenseMatrix): DenseMatrix {
  const factor = cloneDense(a)
  potrf(factor, { triangle: 'lower' })
  return triangleOf(factor, 'lower')
}

/** A + t B, in the dtype of A. */
export function plusMultiple(a: DenseMatrix, t: number, b: DenseMatrix): DenseMatrix {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) => {
    const [x, y] = [entryAt(a, i, j), entryAt(b, i, j)]
    return [x[0] + t * y[0], x[1] + t * y[1]]
  })
}
