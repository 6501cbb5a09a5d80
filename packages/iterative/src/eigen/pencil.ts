/** The eigenpairs of a scaled pencil (A, B), from one search on one operator. */
import { ChollaError, type Complex } from '@cholla/core'
import { copyOf } from '@cholla/core/internal'
import { asComplex } from '../operator.ts'
import type { Apply } from '../products.ts'
import { magnitude, over, plus, real } from '../scalars.ts'
import { axpy, newVector, norm, realDot, scale, type Width } from '../vectors.ts'
import { Arnoldi } from './arnoldi.ts'
import { Basis } from './basis.ts'
import { ascending, type Columns, columnOf, entryOf, newColumns, pickColumns, product } from './columns.ts'
import { blurs, reportOf, type Settings, type SpectrumReport } from './options.ts'
import type { Scaled } from './scaled.ts'
import { schur, triangularVectors } from './schur.ts'
import { allowance, type Goal, search } from './search.ts'

export interface Pencil {
  readonly a: Scaled
  /** Absent for the identity. */
  readonly b: Scaled | undefined
  /** Whether A is Hermitian and B is positive semidefinite. */
  readonly isHermitian: boolean
  /** Of the vectors: they are complex unless the pencil is real and Hermitian. */
  readonly width: Width
}

export interface Pairs extends SpectrumReport {
  readonly values: readonly Complex[]
  readonly vectors: Columns
}

/** An eigenvalue of a general pencil that is this many times its scale is an infinite one, but for rounding. */
const INFINITE = 1e14

export function productOf(a: Scaled | undefined, width: Width): Apply {
  return a ? (width === 2 ? asComplex(a) : a).apply : (x, y) => y.set(x)
}

/** Searches with (A − shift B)⁻¹ B if there is a `shift`, and else with B⁻¹ A. `solve` applies the inverse. */
export function pairsOf(pencil: Pencil, goal: Goal, solve?: Apply, shift?: Complex): Pairs {
  const { a, b, isHermitian, width } = pencil
  const multiply = productOf(shift ? b : a, width)
  const image = newVector(width * a.rows)
  const apply: Apply = (x, y) => {
    multiply(x, solve ? image : y)
    solve?.(image, y)
  }
  const basis = new Basis(width, a.rows, isHermitian && b ? productOf(b, width) : undefined)
  const found = search(new Arnoldi(basis, apply, goal, isHermitian), goal)
  const { locked } = found
  if (locked.length < goal.count) throw tooFewFinite(locked.length)
  basis.size = locked.length

  const best = ascending(locked.map(goal.rank)).slice(0, goal.count)
  const { thetas, vectors } = isHermitian
    ? { thetas: best.map((j) => locked[j]), vectors: pickColumns(basis.matrix, best) }
    : generalPairs(basis, apply, goal, a.width === 1 && b?.width !== 2 && !shift?.im)
  const values = thetas.map((theta) => (shift ? plus(shift, over(real(1), theta)) : theta))
  if (b && shift && !isHermitian) {
    const finite = values.filter((value) => magnitude(value) < INFINITE * (a.norm / b.norm + magnitude(shift))).length
    if (finite < goal.count) throw tooFewFinite(finite)
  }
  const residuals = residualsOf(pencil, values, vectors)
  const isBlurred =
    !shift &&
    values.some((value, j) => {
      const ofB = magnitude(value) * (b?.norm ?? 1)
      return blurs(goal, residuals[j] * (a.norm + ofB), a.typical + ofB)
    })
  return { values, vectors, ...reportOf(goal, residuals, { ...found, isBlurred }) }
}

/** The pairs of a Hermitian pencil from those that it has as a general one, whose vectors are not yet B-orthonormal. */
export function asHermitian(pencil: Pencil, settings: Settings, pairs: Pairs): Pairs {
  const { a, b, width } = pencil
  const basis = new Basis(width, a.rows, productOf(b, width))
  const values = pairs.values.map((value, j) => {
    const x = columnOf(pairs.vectors, j)
    basis.work.set(width === 2 ? x : x.filter((_, k) => k % 2 === 0))
    basis.add()
    return value
  })
  if (basis.size < values.length) throw tooFewFinite(basis.size)
  const vectors = copyOf(basis.matrix)
  const found = { isFinished: pairs.reason !== 'max-restarts', restarts: pairs.restarts }
  return { values, vectors, ...reportOf(settings, residualsOf(pencil, values, vectors), found) }
}

/** On the way, it normalises the vectors, and replaces the values of a Hermitian pencil by their Rayleigh quotients. */
function residualsOf({ a, b, isHermitian, width }: Pencil, values: Complex[], vectors: Columns): Float64Array {
  const [timesA, timesB] = [productOf(a, width), productOf(b, width)]
  const [ax, bx] = [newVector(width * a.rows), newVector(width * a.rows)]
  return Float64Array.from(values, (_, j) => {
    const x = columnOf(vectors, j)
    scale(phaseOf(x, width), x)
    if (!isHermitian) scale(1 / norm(x), x)
    timesA(x, ax)
    timesB(x, bx)
    if (isHermitian) values[j] = real(realDot(x, ax) / realDot(x, bx))
    axpy({ re: -values[j].re, im: -values[j].im }, bx, ax)
    return norm(ax) / ((a.norm + magnitude(values[j]) * (b?.norm ?? 1)) * norm(x))
  })
}

/** The locked vectors X span an invariant subspace, so the eigenvectors are X times those of Xᴴ OP X. */
function generalPairs(
  basis: Basis,
  apply: Apply,
  goal: Goal,
  isReal: boolean,
): { thetas: Complex[]; vectors: Columns } {
  const projected = newColumns(2, basis.size, basis.size)
  for (let j = 0; j < basis.size; j++) {
    apply(basis.column(j), basis.work)
    basis.project()
    columnOf(projected, j).set(basis.coefficients)
  }
  const { q, t } = schur(projected, goal.rank)
  const noiseAt = (theta: Complex): number => 10 * allowance(goal, theta, true)
  const thetas = Array.from({ length: goal.count }, (_, j) => entryOf(t, j, j))
  return {
    thetas: thetas.map((theta) =>
      isReal && Math.abs(theta.im) <= noiseAt(theta) && theta.re ? real(theta.re) : theta,
    ),
    vectors: product(basis.matrix, product(q, triangularVectors(t, goal.count, noiseAt))),
  }
}

/** The number of modulus 1 that makes the largest entry of `x` real and positive. */
export function phaseOf(x: Float64Array, width: Width): Complex {
  let [peak, size] = [real(1), 0]
  for (let k = 0; k < x.length; k += width) {
    const im = width === 2 ? x[k + 1] : 0
    if (x[k] * x[k] + im * im > size) [peak, size] = [{ re: x[k], im }, x[k] * x[k] + im * im]
  }
  return over(real(magnitude(peak)), peak)
}

function tooFewFinite(count: number): ChollaError {
  const message = `B is singular, and only ${count} eigenvalues are finite. Ask for no more than that with count`
  return new ChollaError('INVALID_ARGUMENT', message)
}
