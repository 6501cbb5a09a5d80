/** The choice of method for a sparse square matrix. */
import type { SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import { sparseCholesky, sparseLdl } from '@cholla/numeric'
import { analysisFor } from '@cholla/numeric/internal'
import { canonical } from '@cholla/sparse/internal'
import type { Analysis } from '@cholla/symbolic'
import { lowerTriangle } from '@cholla/symbolic/internal'
import { type SparseLuFactor, type SparseLuOptions, sparseLu, sparseQr } from '@cholla/unsymmetric'
import { pivotingOption, type SquareOptions } from '../../options.ts'
import { hasPositiveDiagonal } from '../diagonal.ts'
import { hasCode } from '../failures.ts'
import type { Candidate, Plan } from './plan.ts'
import { generalShortcuts, luOptions, symmetricShortcuts, takesShortcuts } from './shortcuts.ts'

/** Keeps the entries of L below 10, where the default lets them reach 100 for the sake of sparsity. */
const CAREFUL_THRESHOLD = 0.1

/** `known` is the analysis of an earlier matrix with the same pattern. */
export function sparsePlan(a: SparseMatrix, options: SquareOptions, known: Analysis | undefined): Plan {
  let lower: SparseMatrix
  try {
    lower = lowerTriangle(a, options)
  } catch (error) {
    if (!hasCode(error, ['NOT_SYMMETRIC']) || a.symmetry !== 'general' || asksForSymmetry(options)) throw error
    return generalPlan(canonical(a), options)
  }
  return symmetricPlan(options.triangle === undefined ? a : lower, lower, options, known)
}

/** LU has a `threshold` too. */
function asksForSymmetry(options: SquareOptions): boolean {
  const { analysis, triangle, symmetry } = options
  return (analysis ?? triangle ?? symmetry ?? pivotingOption({ ...options, threshold: undefined })) !== undefined
}

function symmetricPlan(matrix: SparseMatrix, lower: SparseMatrix, options: SquareOptions, known?: Analysis): Plan {
  let analysis = known
  const analyzed = (): Analysis => {
    analysis ??= analysisFor(lower, options.threads, options)
    return analysis
  }
  const describe: Candidate['describe'] = () => ({ ordering: analyzed().ordering })
  const { precision, rankTolerance, factor, ordering, triangle, symmetry: asked, ...given } = options
  const { threads, kernels, onProgress, maxFactorBytes, outOfCore, signs, staticPivoting, zeroTolerance } = given
  const symmetry = isComplex(lower.dtype) && lower.symmetry === 'symmetric' ? 'symmetric' : 'hermitian'
  const byLdl = (changes: SquareOptions): Candidate => ({
    method: 'ldl',
    symmetry,
    isPerturbed: signs !== undefined || Boolean(staticPivoting),
    factorize: (input: SparseMatrix) => sparseLdl(input, { ...given, analysis: analyzed(), symmetry, ...changes }),
    describe,
  })
  const byCholesky: Candidate = {
    method: 'cholesky',
    factorize: (input: SparseMatrix) =>
      sparseCholesky(input, { analysis: analyzed(), threads, kernels, onProgress, maxFactorBytes, outOfCore }),
    describe,
  }
  const isFree = pivotingOption(options) === undefined
  const shortcuts = takesShortcuts(options) ? symmetricShortcuts(lower, symmetry === 'hermitian', options) : []
  const mayBeDefinite = isFree && symmetry === 'hermitian' && hasPositiveDiagonal(lower)
  const definite = mayBeDefinite && shortcuts.length === 0 ? [byCholesky] : shortcuts
  // In single precision no tolerance tells noise from a true pivot, and FGMRES can repair a poor pivot but not a lost one.
  const rounded = precision === 'mixed' ? [...definite, byLdl(signs ? {} : { zeroTolerance: zeroTolerance ?? 0 })] : []
  const candidates = [...rounded.map((same) => ({ ...same, isRounded: true })), ...definite, byLdl({})]
  if (isFree) candidates.push({ ...byLdl({ zeroTolerance: 0, threshold: CAREFUL_THRESHOLD }), isLastResort: true })
  return {
    matrix,
    input: lower,
    candidates,
    get analysis(): Analysis | undefined {
      return analysis
    },
  }
}

function generalPlan(a: SparseMatrix, options: SquareOptions): Plan {
  // LU always matches, where that helps.
  const ordering = options.ordering === 'matching' ? 'auto' : options.ordering
  const byLu = (changes: SparseLuOptions): Candidate => ({
    method: 'lu',
    factorize: (input: SparseMatrix) => sparseLu(input, { ...luOptions(options), ordering, ...changes }),
    describe: (factor) => {
      const { method, ordering: used } = factor as SparseLuFactor
      return method === 'triangular' ? { method: 'permuted-triangular' } : used ? { ordering: used } : {}
    },
  })
  const usual = byLu({ threshold: options.threshold })
  const shortcuts = takesShortcuts(options) ? generalShortcuts(a, options) : []
  const first = options.precision === 'mixed' ? [{ ...usual, isRounded: true }] : shortcuts
  // QR is reached only when pivot growth defeats LU, which has found no zero pivot, so every column is kept.
  const byQr: Candidate = {
    method: 'qr',
    factorize: (input: SparseMatrix) => sparseQr(input, { ...luOptions(options), ordering, rankTolerance: 0 }),
  }
  const lastResorts = [byLu({ threshold: 1 }), byQr].map((candidate) => ({ ...candidate, isLastResort: true }))
  return { matrix: a, input: a, candidates: [...first, usual, ...lastResorts] }
}
