/** The first step towards the eigenvalues of a small matrix. */
import { block, view, widthOf, zeros } from '@cholla/core/internal'
import { kernelSet } from '@cholla/kernels'
import { Basis } from './basis.ts'
import { type Columns, columnOf } from './columns.ts'

/** A = Q H Qᴴ, with H upper Hessenberg and real below its diagonal, by Arnoldi's method run to its end. */
export function hessenberg(a: Columns): { q: Columns; h: Columns } {
  const { dtype, rows: n } = a
  const basis = new Basis(widthOf(dtype), n)
  const h = zeros(dtype, n, n)
  basis.reserve(n)
  basis.work[0] = 1
  basis.add()
  for (let j = 0; j < n; j++) {
    const image = view(dtype, n, 1, basis.work.fill(0))
    kernelSet(dtype).gemv(1, a, block(basis.matrix, 0, j, n, 1), image, 'none')
    const length = basis.add()
    columnOf(h, j).set(basis.coefficients)
    if (j + 1 < n) columnOf(h, j)[basis.width * (j + 1)] = length
  }
  return { q: basis.matrix, h }
}
