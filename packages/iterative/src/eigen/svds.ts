import { ChollaError, type Complex, type DenseMatrix } from '@cholla/core'
import { checkChoice, invalidArgument, isAllFinite } from '@cholla/core/internal'
import { type LinearOperator, refuseWithoutAdjoint } from '../operator.ts'
import { type Apply, sparseAdjoint } from '../products.ts'
import { magnitude } from '../scalars.ts'
import { axpy, fillRandom, newVector, norm, realDot, scale } from '../vectors.ts'
import { Arnoldi } from './arnoldi.ts'
import { assemble } from './assemble.ts'
import { Basis } from './basis.ts'
import { Bidiagonal } from './bidiagonal.ts'
import { ascending, type Columns, columnOf, pickColumns } from './columns.ts'
import { inverseOf } from './inverse.ts'
import {
  blurs,
  checkKeys,
  reportOf,
  type Settings,
  type SpectrumOptions,
  type SpectrumReport,
  settingsOf,
} from './options.ts'
import { phaseOf } from './pencil.ts'
import { type Entries, type Scaled, scaledOperator } from './scaled.ts'
import { type Found, search } from './search.ts'

/** The options of `svds`. */
export interface SvdsOptions extends SpectrumOptions {
  /** By default `'largest'`. The smallest of a matrix are found through a factorization. */
  which?: 'largest' | 'smallest'
  /** 0 is the same as `which: 'smallest'`. */
  sigma?: 0
}

/** A `right` = `left` diag(`values`), and both have orthonormal columns. */
export interface SvdsResult extends SpectrumReport {
  /** The largest in descending order, or the smallest in ascending order. An m × n matrix has min(m, n). */
  readonly values: Float64Array
  readonly left: DenseMatrix<'float64' | 'complex128'>
  readonly right: DenseMatrix<'float64' | 'complex128'>
}

interface Triplets {
  readonly found: Found
  readonly u: Columns
  readonly v: Columns
}

/** δ, relative. A null vector leaks (ε / δ)² into the others, and singular values below √(ε δ) cannot be told apart. */
const DAMPING = 2 ** -30

/** Up to this many columns the whole bidiagonal form is cheaper than a factorization. */
const FEW_COLUMNS = 100

/** A norm of this many typical entries, as from a penalty term, would drown the smallest values in that form. */
const GRADED = 1e3

/** A few singular values of a matrix of any shape, with their vectors. Look at `converged` before you use them. */
export function svds(matrix: LinearOperator, options: SvdsOptions = {}): SvdsResult {
  checkKeys('svds', options, [])
  const { sigma, which = sigma === undefined ? 'largest' : 'smallest' } = options
  checkChoice('which', which, ['largest', 'smallest'])
  if (sigma !== undefined && (sigma !== 0 || which === 'largest')) {
    throw invalidArgument('sigma', 'left out for the largest singular values, or 0 for the smallest', sigma)
  }
  const given = scaledOperator('A', matrix, false)
  if (!given.hasAdjoint) refuseWithoutAdjoint('A')
  const isWide = given.rows < given.cols
  const a = isWide ? adjointOf(given) : given
  const settings = settingsOf(a.cols, options)
  const sign = which === 'largest' ? -1 : 1
  const isGraded = a.entries !== undefined && a.norm > GRADED * a.typical
  const isFew = !isGraded && a.cols <= Math.max(FEW_COLUMNS, 3 * settings.count)
  const basisSize = settings.basisSize ?? (sign > 0 && isFew ? a.cols : undefined)
  const isInverted = sign > 0 && a.entries !== undefined && !isFew
  const { found, u, v } = isInverted ? smallest(a, settings) : bidiagonalize(a, { ...settings, basisSize }, sign)

  const [av, ahu] = [newVector(a.width * a.rows), newVector(a.width * a.cols)]
  const triplets = Array.from({ length: settings.count }, (_, j) => {
    const [x, y] = [columnOf(u, j), columnOf(v, j)]
    const phase = phaseOf(isWide ? x : y, a.width)
    scale(phase, x)
    scale(phase, y)
    a.apply(y, av)
    a.applyAdjoint(x, ahu)
    const value = Math.abs(realDot(x, av))
    axpy(-value, x, av)
    axpy(-value, y, ahu)
    return { value: value * a.unit, residual: Math.max(norm(av), norm(ahu)) / a.norm }
  })
  const order = ascending(triplets.map(({ value }) => sign * value))
  const values = Float64Array.from(order, (j) => triplets[j].value)
  if (!isAllFinite(values)) throw new ChollaError('NON_FINITE', 'A singular value overflows. Scale the matrix')
  const residuals = Float64Array.from(order, (j) => triplets[j].residual)
  const [left, right] = (isWide ? [v, u] : [u, v]).map((vectors) => pickColumns(vectors, order))
  const isBlurred =
    !isInverted && residuals.some((residual, j) => blurs(settings, residual * a.norm, a.typical + values[j] / a.unit))
  return { values, left, right, ...reportOf(settings, residuals, { ...found, isBlurred }) }
}

function adjointOf(a: Scaled): Scaled {
  const entries = a.entries && sparseAdjoint(a.entries)
  return { ...a, rows: a.cols, cols: a.rows, apply: a.applyAdjoint, applyAdjoint: a.apply, entries }
}

function bidiagonalize(a: Scaled, settings: Settings, sign: number): Triplets {
  const [left, right] = [new Basis(a.width, a.rows), new Basis(a.width, a.cols)]
  const goal = { ...settings, rank: ({ re }: Complex): number => sign * re, scale: a.norm }
  const found = search(new Bidiagonal(left, right, a, goal), goal)
  const best = ascending(found.locked.map(goal.rank)).slice(0, goal.count)
  return { found, u: pickColumns(left.matrix, best), v: pickColumns(right.matrix, best) }
}

/**
 * K = [δI A; Aᴴ −δI] is regular whatever the rank of A, and K⁻¹ (0, v) = (A w, −δ w) for w = (AᴴA + δ²I)⁻¹ v. So its
 * solves give the right vectors by shift and invert, and then the left ones, with no AᴴA to square the condition.
 */
function smallest(a: Scaled, settings: Settings): Triplets {
  const { rows, cols, width } = a
  const delta = DAMPING * a.typical
  const saddle = assemble(rows + cols, [
    [delta, rows],
    [1, a.entries as Entries, 0, rows],
    [1, adjointOf(a).entries as Entries, rows, 0],
    [-delta, cols, rows, rows],
  ])
  const solve = inverseOf(saddle, 'saddle')?.solver(width)
  if (!solve) throw new ChollaError('SINGULAR', 'The entries of A differ too widely in size to factor it. Scale them')
  const [b, x] = [newVector(width * saddle.rows), newVector(width * saddle.rows)]
  const blockOf = (to: number, from: number, factor: number): Apply => {
    return (source, target) => {
      b.fill(0).set(source, width * from)
      solve(b, x)
      scale(factor, x.subarray(width * to, width * to + target.length), target)
    }
  }
  const [left, right] = [new Basis(width, rows), new Basis(width, cols)]
  const rank = (theta: Complex): number => 1 / magnitude(theta)
  const goal = { ...settings, rank, scale: delta * a.typical, inverse: { offset: 0, isHermitian: true } }
  const found = search(new Arnoldi(right, blockOf(rows, rows, -1 / delta), goal, true), goal)
  const best = ascending(found.locked.map(rank)).slice(0, goal.count)

  // A v says nothing of u where it is as good as zero. Any u with Aᴴ u = 0 will do there, once the others are known.
  const isNull = best.map((j) => {
    a.apply(right.column(j), left.work)
    return norm(left.work) <= (settings.tolerance / 4) * Math.min(a.norm, GRADED * a.typical)
  })
  const order = ascending(isNull.map(Number))
  for (const k of order) {
    if (isNull[k]) {
      fillRandom(left.work, -3 - k)
      for (let pass = 0; pass < 3; pass++) {
        left.project()
        blockOf(0, 0, delta)(left.work, left.work)
      }
    } else blockOf(0, rows, 1)(right.column(best[k]), left.work)
    left.add()
  }
  const v = pickColumns(
    right.matrix,
    order.map((k) => best[k]),
  )
  return { found, u: left.matrix, v }
}
