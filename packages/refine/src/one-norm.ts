/** Hager's estimate of ‖A‖₁, with Higham's safeguards: a climb over the corners of the unit ball of the 1-norm. */
import type { DType, Values } from '@cholla/core'
import {
  allocate,
  checkChoice,
  checkCount,
  checkObject,
  DTYPES,
  invalidArgument,
  isList,
  refuseLookalike,
  widthOf,
} from '@cholla/core/internal'
import { modulusAt, oneNorm } from './vectors.ts'

/** A square matrix, known only through its products. Either product may overwrite its argument and return it. */
export interface Operator<D extends DType = DType> {
  readonly dtype: D
  readonly rows: number
  /** A x */
  apply(x: Values<D>): Values
  /** Aᴴ x. Leave it out if A is Hermitian. */
  applyAdjoint?(x: Values<D>): Values
}

/** The climb nearly always ends after one or two corners; this bounds the rare long one to eight products. */
const MAX_CORNERS = 4

/**
 * A lower bound on ‖A‖₁ from about five products. It is often exact, and rarely too small by a factor of more than 3.
 * It is Infinity if a product is not finite.
 */
export function estimateOneNorm<D extends DType>(operator: Operator<D>): number {
  checkOperator(operator)
  const { dtype, rows: size } = operator
  if (size === 0) return 0
  let estimate = climb(operator, product(operator, centre(operator)))
  if (size > 1 && Number.isFinite(estimate)) {
    // A start that beats the top of the first climb lies on a higher hill, as with two nearly equal rows in an inverse.
    const y = product(operator, alternating(operator))
    if (!(oneNorm(y, widthOf(dtype)) <= estimate)) estimate = climb(operator, y)
  }
  return Number.isNaN(estimate) ? Number.POSITIVE_INFINITY : estimate
}

/** An operator may have fields of its own, but one whose adjoint is misnamed would pass for Hermitian. */
function checkOperator(operator: Operator): void {
  checkObject('operator', operator)
  const { dtype, rows, apply, applyAdjoint } = operator
  checkChoice('operator.dtype', dtype, DTYPES)
  checkCount('operator.rows', rows)
  if (typeof apply !== 'function') throw invalidArgument('operator.apply', 'a function', apply)
  if (applyAdjoint === undefined) {
    refuseLookalike('estimateOneNorm', operator, /^(apply)?(adjoint|transposed?)$|^rmatvec$/i, 'applyAdjoint')
  } else if (typeof applyAdjoint !== 'function') {
    throw invalidArgument('operator.applyAdjoint', 'a function', applyAdjoint)
  }
}

/** The largest ‖Ax‖₁ met on the way from a first product `start` to the corners that the gradient points at. */
function climb(operator: Operator, start: Values): number {
  const { dtype, rows: size } = operator
  const width = widthOf(dtype)
  const x = allocate(dtype, size)
  let y = start
  let best = oneNorm(y, width)
  for (let step = 0, corner = -1; step < MAX_CORNERS && size > 1 && Number.isFinite(best); step++) {
    writeSigns(y, width, x)
    const gradient = product(operator, x, 'adjoint')
    const steepest = largestEntry(gradient, width)
    if (steepest < 0) return Number.POSITIVE_INFINITY
    if (corner >= 0 && modulusAt(gradient, width, steepest) <= modulusAt(gradient, width, corner)) break
    corner = steepest
    x.fill(0)[width * corner] = 1
    y = product(operator, x)
    const norm = oneNorm(y, width)
    if (step > 0 && norm <= best) break
    best = Math.max(best, norm)
  }
  return best
}

/** Equal entries, with 1-norm 1. */
function centre({ dtype, rows: size }: Operator): Values {
  const x = allocate(dtype, size)
  for (let at = 0, width = widthOf(dtype); at < x.length; at += width) x[at] = 1 / size
  return x
}

/** Slowly growing entries of alternating sign, with 1-norm 1. They catch the matrices that hide from the centre. */
function alternating({ dtype, rows: size }: Operator): Values {
  const width = widthOf(dtype)
  const x = allocate(dtype, size)
  for (let i = 0; i < size; i++) x[width * i] = ((i % 2 === 0 ? 1 : -1) * (1 + i / (size - 1))) / (1.5 * size)
  return x
}

function product(operator: Operator, x: Values, form?: 'adjoint'): Values {
  const y = form && operator.applyAdjoint ? operator.applyAdjoint(x) : operator.apply(x)
  if (!isList(y) || y.length !== x.length) throw invalidArgument("The operator's product", `of length ${x.length}`, y)
  return y
}

/** signs = y / |y|, with 1 where y is 0. The two may be one array. */
function writeSigns(y: Values, width: 1 | 2, signs: Values): void {
  for (let at = 0; at < y.length; at += width) {
    const size = modulusAt(y, width, at / width)
    signs[at] = size === 0 ? 1 : y[at] / size
    if (width === 2) signs[at + 1] = size === 0 ? 0 : y[at + 1] / size
  }
}

/** The index of the first entry of largest modulus, or −1 if an entry is not finite. */
function largestEntry(x: Values, width: 1 | 2): number {
  let index = 0
  for (let i = 0, largest = 0; i < x.length / width; i++) {
    const size = modulusAt(x, width, i)
    if (!Number.isFinite(size)) return -1
    if (size <= largest) continue
    largest = size
    index = i
  }
  return index
}
