import { ChollaError, type Complex, type DenseMatrix, type Matrix, type Scalar, type StoredMatrix } from '@cholla/core'
import {
  checkChoice,
  checkFlag,
  checkSquare,
  imaginaryPart,
  invalidArgument,
  isAllFinite,
  isComplexScalar,
  realPart,
} from '@cholla/core/internal'
import { asComplex, type LinearFunction, type LinearOperator, operatorOf } from '../operator.ts'
import type { Apply } from '../products.ts'
import { magnitude, minus, real } from '../scalars.ts'
import { scale } from '../vectors.ts'
import { assemble } from './assemble.ts'
import { pickColumns } from './columns.ts'
import { choleskyOf, inverseOf } from './inverse.ts'
import { checkSolver, nearest, nearestBy } from './nearest.ts'
import { checkKeys, type Settings, type SpectrumOptions, type SpectrumReport, settingsOf } from './options.ts'
import { asHermitian, type Pairs, type Pencil, pairsOf } from './pencil.ts'
import { type Entries, type Scaled, scaledOperator, timesNumber } from './scaled.ts'

/** The options of `eigs`. */
export interface EigsOptions extends SpectrumOptions {
  /** By default `'largest'`, in magnitude. `'smallest'` is the same as `sigma: 0`. */
  which?: 'largest' | 'smallest' | 'largest-real' | 'smallest-real'
  /** Finds the eigenvalues nearest this point, which may be one of them, by factoring A − `sigma` B. */
  sigma?: Scalar
  /** Solves A x = λ B x. A singular B needs `sigma`. */
  B?: Matrix | StoredMatrix
  /** Whether A is Hermitian. By default the entries of a matrix tell, and a function is not. */
  hermitian?: boolean
  /** Applies (A − `sigma` B)⁻¹ in place of a factorization. A function needs it for `sigma`. */
  solve?: LinearFunction
}

/** What `eigs` has found. Look at `converged` before you use it. */
export interface EigsResult extends SpectrumReport {
  /** Whether A is Hermitian and B is positive semidefinite, so that the eigenvalues are real. */
  readonly hermitian: boolean
  /** The best first: the largest, or the nearest to `sigma`. Real if `hermitian`, and otherwise (re, im) pairs. */
  readonly values: Float64Array
  /** Column k belongs to value k. If `hermitian`, Xᴴ B X = I. Otherwise they are complex and of length 1. */
  readonly vectors: DenseMatrix<'float64' | 'complex128'>
}

const RANKS = {
  largest: (value: Complex): number => -magnitude(value),
  smallest: magnitude,
  'largest-real': (value: Complex): number => -value.re,
  'smallest-real': (value: Complex): number => value.re,
}

/** B counts as semidefinite if this part of its norm, added to its diagonal, makes it definite. */
const SEMIDEFINITE = 1e-14

/** And as safely definite if it stays so without this part of each diagonal entry. */
const DEFINITE = 1e-6

/** Ranks that differ by less than this, relative, are a tie. */
const TIE = 1e-12

/** Beyond this many times the scale of the matrices, the reciprocal of a shift could underflow when squared. */
const MAX_SHIFT = 1e100

/**
 * A few eigenvalues of A, or of A x = λ B x, with their vectors. A repeated one comes as often as it occurs. Look at
 * `converged` before you use them.
 */
export function eigs(matrix: LinearOperator, options: EigsOptions = {}): EigsResult {
  checkKeys('eigs', options, ['B', 'hermitian', 'solve'])
  const { which = 'largest', hermitian } = options
  checkChoice('which', which, Object.keys(RANKS))
  if (hermitian !== undefined) checkFlag('hermitian', hermitian)
  const sigma = sigmaOf(options)
  const a = scaledOperator('A', matrix, hermitian)
  checkSquare('A', a)
  const settings = settingsOf(a.rows, options)
  const b = options.B === undefined ? undefined : massOf(options.B, a.rows)
  const unit = b?.unit ?? 1
  const point = sigma && { re: (sigma.re / a.unit) * unit, im: (sigma.im / a.unit) * unit }
  const { pencil, pairs, rank } = point
    ? aroundPoint(a, b, settings, point, options.solve)
    : atEdge(a, b, settings, RANKS[which])

  const order = orderOf(pairs.values, rank)
  const parts = order.flatMap((j) =>
    pencil.isHermitian ? pairs.values[j].re : [pairs.values[j].re, pairs.values[j].im],
  )
  const values = Float64Array.from(parts, (part) => (part * a.unit) / unit + 0)
  if (!isAllFinite(values)) throw new ChollaError('NON_FINITE', 'An eigenvalue overflows. Scale the matrices')
  const vectors = pickColumns(pairs.vectors, order)
  if (pencil.isHermitian) scale(1 / Math.sqrt(unit), vectors.data)
  const residuals = Float64Array.from(order, (j) => pairs.residuals[j])
  return { ...pairs, values, vectors, residuals, hermitian: pencil.isHermitian }
}

function sigmaOf({ sigma, which, solve }: EigsOptions): Complex | undefined {
  if (sigma === undefined) {
    if (which === 'smallest') return real(0)
    if (solve !== undefined) throw invalidArgument('sigma', 'given with solve, which applies (A − sigma B)⁻¹', sigma)
    return undefined
  }
  if (which !== undefined) throw invalidArgument('which', 'left out if sigma is given', which)
  if (
    (typeof sigma !== 'number' && !isComplexScalar(sigma)) ||
    !Number.isFinite(realPart(sigma) + imaginaryPart(sigma))
  ) {
    throw invalidArgument('sigma', 'a finite number or { re, im }', sigma)
  }
  return { re: realPart(sigma), im: imaginaryPart(sigma) }
}

function massOf(matrix: Matrix | StoredMatrix, n: number): Scaled {
  if (!matrix?.format) throw invalidArgument('B', 'a matrix, as dense() or sparse() makes', matrix)
  const b = scaledOperator('B', matrix, undefined)
  if (b.rows === n && b.cols === n) return b
  throw new ChollaError('INVALID_ARGUMENT', `B must be ${n} × ${n}, as A is, got ${b.rows} × ${b.cols}`)
}

interface Outcome {
  readonly pencil: Pencil
  readonly pairs: Pairs
  readonly rank: (value: Complex) => number
}

function pencilOf(a: Scaled, b: Scaled | undefined, isHermitian: boolean): Pencil {
  return { a, b, isHermitian, width: isHermitian && a.width === 1 && b?.width !== 2 ? 1 : 2 }
}

function atEdge(a: Scaled, b: Scaled | undefined, settings: Settings, rank: Outcome['rank']): Outcome {
  const goal = { ...settings, rank, scale: a.norm / (b?.norm ?? 1) }
  const inverse = b && inverseOf(b.entries as Entries, b.hermitian ? 'hermitian' : 'general')
  if (b && !inverse) {
    throw new ChollaError('SINGULAR', 'B is singular, so some eigenvalues are infinite. Give sigma to find finite ones')
  }
  const pencil = pencilOf(a, b, a.hermitian && inverse?.isDefinite !== false)
  return { pencil, rank, pairs: pairsOf(pencil, goal, inverse?.solver(pencil.width)) }
}

function aroundPoint(
  a: Scaled,
  b: Scaled | undefined,
  settings: Settings,
  point: Complex,
  map?: LinearFunction,
): Outcome {
  const metric = a.hermitian ? metricOf(b) : 'none'
  const pencil = pencilOf(a, b, metric !== 'none')
  // Real eigenvalues are in the same order of distance from any point above the real part, or beyond the spectrum.
  const bound = b || map ? Infinity : 2 * a.norm
  const sigma = pencil.isHermitian ? real(Math.max(-bound, Math.min(bound, point.re))) : point
  const rank = (value: Complex): number => magnitude(minus(value, sigma))
  if (!(magnitude(sigma) < MAX_SHIFT)) {
    throw new ChollaError('INVALID_ARGUMENT', 'sigma is too far from every eigenvalue to tell them apart. Use which')
  }
  const searched = metric === 'degenerate' ? pencilOf(a, b, false) : pencil
  if (map === undefined && !a.entries) {
    const message = 'A function cannot be factored. Give solve, which applies (A − sigma B)⁻¹'
    throw new ChollaError('INVALID_ARGUMENT', `${message}, or use which: 'smallest-real'`)
  }
  if (map !== undefined && sigma.im !== point.im) throw invalidArgument('sigma', 'real, for a Hermitian solve', point)
  const pairs =
    map === undefined
      ? nearest(searched, settings, sigma)
      : nearestBy(searched, settings, sigma, solverOf(searched, sigma, map))
  return { pencil, rank, pairs: searched === pencil ? pairs : asHermitian(pencil, settings, pairs) }
}

function solverOf(pencil: Pencil, sigma: Complex, map: LinearFunction): Apply {
  const { a, b, width } = pencil
  if (typeof map !== 'function') throw invalidArgument('solve', 'a function', map)
  const dtype = a.width === 2 || b?.width === 2 || sigma.im ? 'complex128' : 'float64'
  const given = operatorOf('solve', { rows: a.rows, dtype, apply: map })
  const solve = timesNumber(a.unit, (width === 2 ? asComplex(given) : given).apply)
  checkSolver(pencil, sigma, solve)
  return solve
}

/**
 * Whether B can be the inner product. Lanczos vectors grow without bound in its null space, which does no harm if that
 * is made of empty rows, as with lumped masses. Any other semidefinite B is degenerate: rounding lets the growth in.
 */
function metricOf(b: Scaled | undefined): 'sound' | 'degenerate' | 'none' {
  if (!b?.hermitian) return b ? 'none' : 'sound'
  const raised = assemble(b.rows, [
    [1, b.entries as Entries],
    [SEMIDEFINITE * b.norm, b.rows],
  ])
  const { colPtr, rowIndex } = raised
  const values = raised.values.slice()
  for (let j = 0; j < b.rows; j++) {
    const at = b.width * rowIndex.indexOf(j, colPtr[j])
    const diagonal = values[at] - SEMIDEFINITE * b.norm
    if (diagonal > 0) values[at] = (1 - DEFINITE) * diagonal
  }
  return choleskyOf({ ...raised, values }) ? 'sound' : choleskyOf(raised) ? 'degenerate' : 'none'
}

/** Best first. In a tie the larger real part goes first, and then the larger imaginary part. */
function orderOf(values: readonly Complex[], rank: Outcome['rank']): number[] {
  return [...values.keys()].sort((i, j) => {
    const [x, y] = [values[i], values[j]]
    const tie = TIE * Math.max(magnitude(x), magnitude(y))
    return [rank(x) - rank(y), y.re - x.re, y.im - x.im].find((gap) => Math.abs(gap) > tie) ?? rank(x) - rank(y)
  })
}
