/** The choice of method: the one part of `solve` that knows which factorizations exist. */
import type { CholeskyFactor, DenseMatrix } from '@cholla/core'
import { checkSquare, isComplex } from '@cholla/core/internal'
import type { QrFactor } from '@cholla/dense'
import { cholesky } from './cholesky.ts'
import { ldl, lu, qr } from './factorizations.ts'
import type { AnyMatrix } from './formats.ts'
import { type CholeskyOptions, refuseSparseOptions, type SolveOptions } from './options.ts'
import { hasPositiveDiagonal, mayBeMirrored } from './structure.ts'

export type Method = 'cholesky' | 'ldl' | 'lu' | 'qr'

/** What `solve` needs of a factorization of any kind. */
export type Factor = Pick<CholeskyFactor, 'solve' | 'rcond' | 'stats'>

export interface Candidate {
  readonly method: Method
  factorize(): Factor
}

/** The methods that may suit a square system, cheapest first. */
export function candidatesFor(a: AnyMatrix, options: CholeskyOptions): Candidate[] {
  const byCholesky: Candidate = { method: 'cholesky', factorize: () => cholesky(a, options) }
  if (a.format !== 'dense') return [byCholesky]
  checkSquare('A', a)
  refuseSparseOptions(options)
  const { triangle, threads, kernels, onProgress } = options
  const common = { threads, kernels, onProgress }
  const candidates: Candidate[] = []
  if (triangle !== undefined || mayBeMirrored(a, 'hermitian')) {
    if (hasPositiveDiagonal(a)) candidates.push(byCholesky)
    candidates.push({ method: 'ldl', factorize: () => ldl(a, { ...common, triangle, symmetry: 'hermitian' }) })
  }
  if (triangle !== undefined) return candidates
  if (isComplex(a.dtype) && mayBeMirrored(a, 'symmetric')) {
    candidates.push({ method: 'ldl', factorize: () => ldl(a, { ...common, symmetry: 'symmetric' }) })
  }
  // QR is reached only when pivot growth defeats LU, which has found no zero pivot, so every column is kept.
  return [
    ...candidates,
    { method: 'lu', factorize: () => lu(a, common) },
    { method: 'qr', factorize: () => qr(a, { ...common, rankTolerance: 0 }) },
  ]
}

/** The factor of a matrix that is not square. */
export function rectangularFactor(a: DenseMatrix, options: SolveOptions): QrFactor<DenseMatrix> {
  refuseSparseOptions(options)
  const { threads, kernels, onProgress, rankTolerance } = options
  return qr(a, { threads, kernels, onProgress, rankTolerance })
}
