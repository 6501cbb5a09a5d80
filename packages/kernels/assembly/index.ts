/** The entry points. Their operands are the three views that the caller has filled in. */
import { factorLower, factorUpper } from './cholesky'
import { Real } from './dtype'
import { ENTRY } from './entries'
import { LOWER, VIEW_BYTES, VIEWS } from './layout'
import { addColumns, addDots } from './matrix-vector'
import { multiply, scale } from './multiply'
import { scaleColumns } from './pivot-blocks'
import { eliminateByThreshold, eliminateInOrder, openPanel } from './pivoted-panel'
import { scatterAdd } from './scatter'
import { substituteBackward, substituteForward } from './substitute'
import { solveLeft, solveRight } from './triangular'
import { forgetViews, View } from './view'

const a = changetype<View>(VIEWS)
const b = changetype<View>(VIEWS + VIEW_BYTES)
const c = changetype<View>(VIEWS + 2 * VIEW_BYTES)

/** C = α A B + β C */
export function gemm(alphaRe: Real, alphaIm: Real, betaRe: Real, betaIm: Real): void {
  forgetViews()
  const hasProduct = a.cols > 0 && (alphaRe !== 0 || alphaIm !== 0)
  const overwrites = hasProduct && betaRe === 0 && betaIm === 0
  if (!overwrites && (betaRe !== 1 || betaIm !== 0)) scale(betaRe, betaIm, c)
  if (hasProduct) multiply(alphaRe, alphaIm, a, b, !overwrites, c)
}

/** C += α A B or α Aᵀ B for vectors B and C, where A stands for the columns from `first` on. */
export function gemv(alphaRe: Real, alphaIm: Real, transposed: bool, conjugate: bool, first: i32): void {
  a.conjugate = i32(conjugate)
  if (transposed) addDots(alphaRe, alphaIm, a, b.at, c.at + first * ENTRY)
  else addColumns(alphaRe, alphaIm, a, b.at + first * ENTRY, c.at)
}

/** C = A⁻¹ C or C A⁻¹ */
export function trsm(left: bool, lower: bool, unit: bool): void {
  forgetViews()
  if (left) solveLeft(a, lower, unit, c)
  else solveRight(a, lower, unit, c)
}

export function potrf(): i32 {
  forgetViews()
  return c.part === LOWER ? factorLower(c) : factorUpper(c)
}

/** Factors the panel C, with its pivots in A. */
export function pivotPanel(
  swaps: i32,
  hermitian: bool,
  threshold: f64,
  tolerance: f64,
  dropsZeros: bool,
  perturbation: f64,
): i32 {
  forgetViews()
  openPanel(c, a, swaps, hermitian)
  return perturbation > 0 ? eliminateInOrder(perturbation) : eliminateByThreshold(threshold, tolerance, dropsZeros)
}

/** C = A D or A D⁻¹, for the pivots in B. */
export function scaleByPivots(hermitian: bool, inverse: bool, limit: f64): i32 {
  forgetViews()
  return scaleColumns(a, b, c, hermitian, inverse, limit)
}

/** Adds A into C, whose first entry has the indices (firstRow, firstCol). */
export function extendAdd(rows: i32, cols: i32, firstRow: i32, firstCol: i32, shift: i32): void {
  a.part = LOWER
  a.shift = shift
  scatterAdd(a, rows, cols, c.at - firstRow * ENTRY - firstCol * c.across, c.across)
}

/** With the panel A, on C from row `first` on. */
export function forwardSolve(first: i32): void {
  forgetViews()
  substituteForward(a, c.at + first * ENTRY)
}

export function backwardSolve(first: i32): void {
  forgetViews()
  substituteBackward(a, c.at + first * ENTRY)
}
