/** The shortest solution where few columns are dependent: the basic one, less its part in the null space of R. */
import type { DenseMatrix } from '@cholla/core'
import { bytesPerEntry, checkFactorFits, type FactorLimit, view, widthOf, zeros } from '@cholla/core/internal'
import { allocateFor, Householder, largestNumber } from '@cholla/dense/internal'
import type { Pass } from '../fronts/factor.ts'
import { substituteBack } from '../fronts/substitute.ts'
import { basicInverse, type Inverse } from './inverse.ts'

/** A basis with larger entries would cost the projection more than about three digits. */
const MAX_BASIS_ENTRY = 1000

/**
 * The pseudo-inverse of R, by the basis [−R₁₁⁻¹ R₁₂; I] of its null space, or undefined if that is badly conditioned.
 * `columns` are the dependent ones that are not empty.
 */
export function projectedInverse(pass: Pass, columns: Int32Array, limit: FactorLimit): Inverse | undefined {
  const basic = basicInverse(pass)
  if (columns.length === 0) return basic
  const { dtype } = pass.store
  const [n, width] = [pass.analysis.order.length, widthOf(dtype)]
  checkFactorFits(pass.bytes + 2 * bytesPerEntry(dtype) * n * columns.length, limit)
  const basis = view(dtype, n, columns.length, allocateFor(pass.execution, n * columns.length))
  for (const [k, column] of columns.entries()) basis.data[width * (column + k * n)] = 1
  substituteBack(pass, zeros(dtype, basic.rank, columns.length), basis)
  if (!(largestNumber(basis.data) <= MAX_BASIS_ENTRY)) return undefined
  const reflections = new Householder(pass.execution, basis)
  reflections.factor()
  const isEmpty = new Set(pass.dependent)
  for (const column of columns) isEmpty.delete(column)
  const project = (x: DenseMatrix): DenseMatrix => {
    reflections.apply(x, 'adjoint')
    for (let j = 0; j < x.cols; j++) x.data.fill(0, width * j * n, width * (j * n + columns.length))
    reflections.apply(x, 'none')
    for (let j = 0; j < x.cols; j++)
      for (const i of isEmpty) x.data.fill(0, width * (i + j * n), width * (i + 1 + j * n))
    return x
  }
  return {
    rank: basic.rank,
    apply(c: DenseMatrix): DenseMatrix {
      // The basic solution may be far longer than the shortest. A second round starts near that, and so has its errors.
      const x = project(basic.apply(c))
      substituteBack(pass, c, x)
      return project(x)
    },
    applyAdjoint: (x) => basic.applyAdjoint(project(x)),
  }
}
