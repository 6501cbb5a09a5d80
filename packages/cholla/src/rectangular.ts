/** A system that is not square: the shortest least-squares solution, and a measure of it that uses A alone. */
import { ChollaError, type DenseMatrix, type Matrix, type SparseMatrix } from '@cholla/core'
import { block, copyOperand, isList, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import { denseQr, type QrFactor } from '@cholla/dense'
import { limitInCore } from '@cholla/numeric/internal'
import type { Block } from '@cholla/refine'
import { adjoint, type NormKind, norm } from '@cholla/sparse'
import { joinParts, splitParts } from '@cholla/sparse/internal'
import { type SparseQrFactor, type SparseQrOptions, sparseQr } from '@cholla/unsymmetric'
import { pivotingOption, refuseSparseOptions, type SolveOptions } from './options.ts'
import { addAdjointProduct, addProduct } from './product.ts'
import type { Solution } from './solution.ts'
import { accuracyWarnings, doubtfulRankWarning, rankWarnings } from './warnings.ts'

/** Keeps a scale and its reciprocal normal numbers. */
const MAX_SCALE_EXPONENT = 1000

/** A factor that has been given its right-hand sides. */
interface Factored {
  readonly factor: QrFactor & Partial<Pick<SparseQrFactor, 'ordering' | 'isRankDoubtful'>>
  solve(): DenseMatrix
}

export function solveRectangular(a: Matrix, b: Block, options: SolveOptions): Solution<Block> {
  // A real matrix solves for the two parts of a complex b side by side.
  const isSplit = widthOf(b.dtype) > widthOf(a.dtype)
  const rhs = isSplit ? splitParts(b) : b
  const { factor, solve } = a.format === 'dense' ? factorDense(a, rhs, options) : factorSparse(a, rhs, options)
  const { rank, stats, ordering } = factor
  options.onProgress?.({ phase: 'solve', fraction: 0 })
  const x = copyOperand('x', isSplit ? joinParts(solve()) : solve(), b.dtype, a.cols)
  const { backwardError, residualNorm } = measure(a, x, b, rank === a.rows)
  // Without refinement the error grows with the size, and rows of R that are dropped change A by up to the tolerance.
  const allowance = Math.max(2 * Math.max(a.rows, a.cols) * unitRoundoff(a.dtype), options.rankTolerance ?? 0)
  const warnings = [...accuracyWarnings(a.dtype, backwardError, allowance), ...rankWarnings(a, factor)]
  if (factor.isRankDoubtful && warnings.every(({ code }) => code !== 'ILL_CONDITIONED'))
    warnings.push(doubtfulRankWarning(rank))
  const solution = { x, method: 'qr', stage: 'direct', backwardError, residualNorm, rank, warnings, stats } as const
  return ordering ? { ...solution, ordering } : solution
}

function factorDense(a: DenseMatrix, b: DenseMatrix, options: SolveOptions): Factored {
  refuseSparseOptions(options)
  const { threads, kernels, onProgress, rankTolerance } = options
  const factor = denseQr(a, { threads, kernels, onProgress, rankTolerance })
  return { factor, solve: () => factor.solve(b) }
}

/** A tall matrix needs no Q. A wide one has a far smaller R as Aᴴ, but the caller's permutation is one of its columns. */
function factorSparse(a: SparseMatrix, b: DenseMatrix, options: SolveOptions): Factored {
  const unsuited =
    (['analysis', 'symmetry'] as const).find((key) => options[key] !== undefined) ?? pivotingOption(options)
  if (unsuited !== undefined) {
    const message = `The option '${unsuited}' is for square matrices, and A is ${a.rows} × ${a.cols}. Leave it out`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  const { threads, kernels, onProgress, rankTolerance } = options
  const ordering = options.ordering as SparseQrOptions['ordering']
  const common = { threads, kernels, onProgress, rankTolerance, maxFactorBytes: limitInCore(options), ordering }
  if (a.rows < a.cols && !isList(ordering)) {
    const factor = sparseQr(adjoint(a), common)
    return { factor, solve: () => factor.solve(b, { operation: 'adjoint' }) }
  }
  const factor = sparseQr(a, { ...common, keepQ: false, rhs: b })
  return { factor, solve: () => factor.solveRhs() }
}

function measure(
  a: Matrix,
  x: Block,
  b: Block,
  isConsistent: boolean,
): { backwardError: number; residualNorm: number } {
  const kind = isConsistent ? 'infinity' : 'frobenius'
  const normOfA = Math.min(norm(a, kind), Number.MAX_VALUE) || 1
  const scales = balancingScales(normOfA, x, b)
  const negatedX = scaled(x, (j) => -scales[j])
  const residual = scaled(b, (j) => scales[j])
  const normsOfX = columnNorms(negatedX, kind)
  const sizes = columnNorms(residual, kind).map((normOfB, j) => normOfA * normsOfX[j] + normOfB)
  addProduct(a, negatedX, residual)
  const errors = columnNorms(isConsistent ? residual : gradientOf(a, normOfA, residual), kind)
  return {
    backwardError: errors.reduce((worst, error, j) => Math.max(worst, error && error / sizes[j]), 0),
    residualNorm: columnNorms(residual, 'frobenius').reduce((worst, size, j) => Math.max(worst, size / scales[j]), 0),
  }
}

/** Aᴴ R / ‖A‖, with the division split so that no step leaves the range. */
function gradientOf(a: Matrix, normOfA: number, residual: Block): Block {
  const overRoot = (): number => 1 / Math.sqrt(normOfA)
  const gradient = zeros(residual.dtype, a.cols, residual.cols)
  addAdjointProduct(a, scaled(scaled(residual, overRoot), overRoot), gradient)
  return gradient
}

/** For each column, the power of two that brings the larger of ‖A‖‖x‖ and ‖b‖ near √‖A‖. */
function balancingScales(normOfA: number, x: Block, b: Block): number[] {
  const half = Math.log2(normOfA) / 2
  const sizesOfB = columnNorms(b, 'max')
  return columnNorms(x, 'max').map((sizeOfX, j) => {
    const exponent = -Math.round(Math.max(Math.log2(sizeOfX) + half, Math.log2(sizesOfB[j]) - half))
    return 2 ** Math.max(-MAX_SCALE_EXPONENT, Math.min(exponent, MAX_SCALE_EXPONENT))
  })
}

function scaled(x: Block, factorFor: (column: number) => number): Block {
  const copy = zeros(x.dtype, x.rows, x.cols)
  const length = widthOf(x.dtype) * x.rows
  for (let j = 0, at = 0; j < x.cols; j++) {
    const factor = factorFor(j)
    for (const end = at + length; at < end; at++) copy.data[at] = factor * x.data[at]
  }
  return copy
}

function columnNorms(x: Block, kind: NormKind): number[] {
  return Array.from({ length: x.cols }, (_, j) => norm(block(x, 0, j, x.rows, 1), kind))
}
