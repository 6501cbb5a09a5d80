/** The choice of method: the one part of `solve` that knows which factorizations exist. */
import { ChollaError, type DenseMatrix, type SparseMatrix, type Triangle } from '@cholla/core'
import { checkChoice, checkSquare, isComplex } from '@cholla/core/internal'
import { denseLdl, denseLu, denseQr } from '@cholla/dense'
import { sparseCholesky, sparseLdl } from '@cholla/numeric'
import { analysisFor } from '@cholla/numeric/internal'
import { hermitianLower, symmetricLower } from '@cholla/sparse/internal'
import type { Analysis } from '@cholla/symbolic'
import { cholesky } from '../cholesky.ts'
import type { AnyMatrix } from '../formats.ts'
import type { Factor, Method } from '../method.ts'
import { pivotingOption, refuseSparseOptions, type SolveOptions } from '../options.ts'
import { hasPositiveDiagonal, mayBeMirrored, mirrored } from './structure.ts'

export interface Candidate {
  readonly method: Method
  readonly symmetry?: 'hermitian' | 'symmetric'
  /** Whether it factors a scaled copy of A that is rounded to single precision. */
  readonly isRounded?: boolean
  /** Whether it factors a matrix that was changed on purpose, whose inertia and condition are not those of A. */
  readonly isPerturbed?: boolean
  /** Whether it only serves a right-hand side on which the others have failed. */
  readonly isLastResort?: boolean
  /** Factors the plan's `input`, or a rounded copy of it. */
  factorize(input: AnyMatrix): Factor
}

export interface Plan {
  /** The matrix that the caller means, against which residuals are taken. */
  readonly matrix: AnyMatrix
  /** The same, in the form that the factorizations read. */
  readonly input: AnyMatrix
  /** The methods that may suit it, cheapest first. */
  readonly candidates: readonly Candidate[]
  readonly analysis?: Analysis
}

/** Keeps the entries of L below 10, where the default lets them reach 100 for the sake of sparsity. */
const CAREFUL_THRESHOLD = 0.1

/** `analysis` is that of an earlier matrix with the same pattern. */
export function planFor(a: AnyMatrix, options: SolveOptions, analysis?: Analysis): Plan {
  if (a.format === 'csc') return sparsePlan(a, options, analysis)
  refuseSparseOptions(options)
  if (a.format === 'dense') return densePlan(a, options)
  const { triangle, threads, kernels, onProgress } = options
  const factorize = (input: AnyMatrix): Factor => cholesky(input, { triangle, threads, kernels, onProgress })
  return { matrix: a, input: a, candidates: [{ method: 'cholesky', factorize }] }
}

function densePlan(a: DenseMatrix, options: SolveOptions): Plan {
  checkSquare('A', a)
  const { triangle, threads, kernels, onProgress } = options
  const common = { threads, kernels, onProgress }
  const matrix = triangle === undefined ? a : mirrored(a, triangle)
  const read: Triangle | undefined = triangle && 'lower'
  const candidates: Candidate[] = []
  const add = (kind: Omit<Candidate, 'factorize'>, factorize: (input: DenseMatrix) => Factor): void => {
    candidates.push({ ...kind, factorize })
  }
  const addLdl = (symmetry: 'hermitian' | 'symmetric'): void =>
    add({ method: 'ldl', symmetry }, (input) => denseLdl(input, { ...common, triangle: read, symmetry }))
  if (triangle !== undefined || mayBeMirrored(a, 'hermitian')) {
    if (hasPositiveDiagonal(a)) add({ method: 'cholesky' }, (input) => cholesky(input, { ...common, triangle: read }))
    addLdl('hermitian')
  }
  if (triangle === undefined) {
    if (isComplex(a.dtype) && mayBeMirrored(a, 'symmetric')) addLdl('symmetric')
    add({ method: 'lu' }, (input) => denseLu(input, common))
    // QR is reached only when pivot growth defeats LU, which has found no zero pivot, so every column is kept.
    add({ method: 'qr', isLastResort: true }, (input) => denseQr(input, { ...common, rankTolerance: 0 }))
  }
  const rounded = candidates.filter(({ isLastResort }) => options.precision === 'mixed' && !isLastResort)
  return {
    matrix,
    input: matrix,
    candidates: [...rounded.map((same) => ({ ...same, isRounded: true })), ...candidates],
  }
}

function sparsePlan(a: SparseMatrix, options: SolveOptions, known: Analysis | undefined): Plan {
  const lower = lowerTriangle(a, options)
  const analysis = known ?? analysisFor(lower, options.threads, options)
  const { precision, rankTolerance, ordering, triangle, symmetry: asked, ...given } = options
  const { threads, kernels, onProgress, maxFactorBytes, signs, staticPivoting, zeroTolerance } = given
  const symmetry = isComplex(a.dtype) && lower.symmetry === 'symmetric' ? 'symmetric' : 'hermitian'
  const byLdl = (changes: SolveOptions): Candidate => ({
    method: 'ldl',
    symmetry,
    isPerturbed: signs !== undefined || Boolean(staticPivoting),
    factorize: (input: SparseMatrix) => sparseLdl(input, { ...given, analysis, symmetry, ...changes }),
  })
  const byCholesky: Candidate = {
    method: 'cholesky',
    factorize: (input: SparseMatrix) =>
      sparseCholesky(input, { analysis, threads, kernels, onProgress, maxFactorBytes }),
  }
  const isFree = pivotingOption(options) === undefined
  const definite = isFree && symmetry === 'hermitian' && hasPositiveDiagonal(lower) ? [byCholesky] : []
  // In single precision no tolerance tells noise from a true pivot, and FGMRES can repair a poor pivot but not a lost one.
  const rounded = precision === 'mixed' ? [...definite, byLdl(signs ? {} : { zeroTolerance: zeroTolerance ?? 0 })] : []
  const candidates = [...rounded.map((same) => ({ ...same, isRounded: true })), ...definite, byLdl({})]
  if (isFree) candidates.push({ ...byLdl({ zeroTolerance: 0, threshold: CAREFUL_THRESHOLD }), isLastResort: true })
  return { matrix: triangle === undefined ? a : lower, input: lower, candidates, analysis }
}

/** The checked lower triangle. A complex matrix is taken to be Hermitian if it can be, so that Cholesky may serve. */
function lowerTriangle(a: SparseMatrix, { triangle, symmetry }: SolveOptions): SparseMatrix {
  if (symmetry !== undefined) checkChoice('symmetry', symmetry, ['hermitian', 'symmetric'])
  if (isComplex(a.dtype) && symmetry === 'symmetric') return symmetricLower('A', a, triangle)
  try {
    return hermitianLower('A', a, triangle)
  } catch (error) {
    const mayBeSymmetric = isComplex(a.dtype) && symmetry === undefined && a.symmetry !== 'hermitian'
    if (!mayBeSymmetric || !(error instanceof ChollaError) || error.code !== 'NOT_SYMMETRIC') throw error
    return symmetricLower('A', a, triangle)
  }
}
