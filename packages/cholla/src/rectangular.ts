/** A system that is not square: the shortest least-squares solution, and a measure of it that uses A alone. */
import type { DenseMatrix } from '@cholla/core'
import { block, copyOperand, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import { denseQr } from '@cholla/dense'
import type { Block } from '@cholla/refine'
import { type NormKind, norm } from '@cholla/sparse'
import { solveBlock } from './method.ts'
import { refuseSparseOptions, type SolveOptions } from './options.ts'
import { addAdjointProduct, addProduct } from './product.ts'
import type { Solution } from './solution.ts'
import { accuracyWarnings, rankWarnings } from './warnings.ts'

/** Keeps a scale and its reciprocal normal numbers. */
const MAX_SCALE_EXPONENT = 1000

export function solveRectangular(a: DenseMatrix, b: Block, options: SolveOptions): Solution<Block> {
  refuseSparseOptions(options)
  const { threads, kernels, onProgress, rankTolerance } = options
  const factor = denseQr(a, { threads, kernels, onProgress, rankTolerance })
  const { rank, stats } = factor
  options.onProgress?.({ phase: 'solve', fraction: 0 })
  const x = copyOperand(
    'x',
    solveBlock(a.dtype, (part) => factor.solve(part), b),
    b.dtype,
    a.cols,
  )
  const { backwardError, residualNorm } = measure(a, x, b, rank === a.rows)
  // Without refinement the error grows with the size, and rows of R that are dropped change A by up to the tolerance.
  const allowance = Math.max(2 * Math.max(a.rows, a.cols) * unitRoundoff(a.dtype), options.rankTolerance ?? 0)
  const warnings = [...accuracyWarnings(a.dtype, backwardError, allowance), ...rankWarnings(a, factor)]
  return { x, method: 'qr', stage: 'direct', backwardError, residualNorm, rank, warnings, stats }
}

function measure(
  a: DenseMatrix,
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
function gradientOf(a: DenseMatrix, normOfA: number, residual: Block): Block {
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
