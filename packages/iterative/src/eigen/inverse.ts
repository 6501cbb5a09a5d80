/** Solves through the sparse factorizations. */
import { widthOf } from '@cholla/core/internal'
import type { Inertia } from '@cholla/dense'
import { sparseCholesky, sparseLdl } from '@cholla/numeric'
import { norm as matrixNorm } from '@cholla/sparse'
import { sparseLu } from '@cholla/unsymmetric'
import { type Apply, onParts, sparseProducts } from '../products.ts'
import { axpy, fillRandom, newVector, norm, type Width, xpby } from '../vectors.ts'
import { type Entries, unless } from './scaled.ts'

export interface Inverse {
  /** The solve, for vectors of `width`. */
  solver(width: Width): Apply
  readonly isDefinite: boolean
}

interface Factor {
  solve(b: Float64Array): Float64Array
  readonly inertia?: Inertia
}

/** Solves are refined if threshold pivoting leaves them a larger backward error than this. */
const REFINE_ABOVE = 2e-15

/** An inverse that stretches more than this is as good as infinite, and its squares could overflow. */
const MAX_STRETCH = 1e100

/** Only exact zeros: a tiny pivot gives a huge θ, which is the eigenvalue that is sought. */
const PIVOTING = { zeroTolerance: 0, symmetry: 'hermitian' } as const

/** Scaling would raise the tiny diagonal of a saddle-point matrix to pivots, which is to form the normal equations. */
const SADDLE_PIVOTING = { ...PIVOTING, scaling: 'none', threshold: 0.1 } as const

export function choleskyOf(a: Entries): Factor | undefined {
  return unless(['NOT_POSITIVE_DEFINITE'], () => sparseCholesky(a))
}

export function inertiaOf(a: Entries): Inertia {
  return sparseLdl(a, PIVOTING).inertia as Inertia
}

/** A⁻¹, or undefined if A is singular. `'saddle'` is Hermitian, indefinite and always refined. */
export function inverseOf(a: Entries, kind: 'general' | 'hermitian' | 'saddle'): Inverse | undefined {
  return unless(['SINGULAR', 'NON_FINITE'], () => {
    const definite = kind === 'hermitian' ? choleskyOf(a) : undefined
    const factor: Factor =
      definite ?? (kind === 'general' ? sparseLu(a) : sparseLdl(a, kind === 'saddle' ? SADDLE_PIVOTING : PIVOTING))
    if (factor.inertia?.zero) return undefined
    const { apply } = sparseProducts(a, kind !== 'general')
    const residual = newVector(widthOf(a.dtype) * a.rows)
    const residualOf = (b: Float64Array, x: Float64Array): Float64Array => {
      apply(x, residual)
      xpby(b, -1, residual)
      return residual
    }
    const probe = fillRandom(newVector(residual.length), -2)
    const response = factor.solve(probe)
    if (!(norm(response) < MAX_STRETCH)) return undefined
    const isRough = norm(residualOf(probe, response)) > REFINE_ABOVE * matrixNorm(a, 'one') * norm(response)
    const solve: Apply = (b, x) => {
      x.set(factor.solve(b))
      if (isRough || kind === 'saddle') axpy(1, factor.solve(residualOf(b, x)), x)
    }
    const solver = (width: Width): Apply => (width > widthOf(a.dtype) ? onParts(solve, a.rows, a.rows) : solve)
    return { solver, isDefinite: definite !== undefined }
  })
}
