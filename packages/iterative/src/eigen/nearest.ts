/** The eigenvalues nearest a point σ, by shift and invert. The shift is σ, unless that is too close to one of them. */
import { ChollaError, type Complex } from '@cholla/core'
import type { Apply } from '../products.ts'
import { magnitude, minus, over, plus, real } from '../scalars.ts'
import { axpy, fillRandom, newVector, norm } from '../vectors.ts'
import { assemble } from './assemble.ts'
import { columnOf } from './columns.ts'
import { inertiaOf, inverseOf } from './inverse.ts'
import type { Settings } from './options.ts'
import { type Pairs, type Pencil, pairsOf, productOf } from './pencil.ts'
import type { Entries } from './scaled.ts'

/** The first step away from a singular shift, relative. It goes down, where a semidefinite matrix turns definite. */
const NUDGE = 2 ** -40

/** A solve errs by ε times the largest θ, so the distances from the shift to the wanted values may differ this much. */
const MAX_SPREAD = 1e3

/** Where a shift may move, as parts of the distance to the farthest wanted value: too little to change what converges. */
const MOVES = [-0.03, 0.03, -0.02, 0.02, -0.05, 0.05]

const MAX_MOVES = 4

/** Inertia is read this far inside the farthest value, relative to the matrices, so that rounding cannot change it. */
const INERTIA_MARGIN = 1e-10

/** A caller's solve may be iterative or in single precision. With a larger backward error it is for another matrix. */
const WRONG_SOLVE = 1e-4

/** With the inverse for another shift, the search would give true eigenvalues, but not the nearest. */
export function checkSolver({ a, b, width }: Pencil, sigma: Complex, solve: Apply): void {
  const [x, ax, bx] = [0, 1, 2].map(() => newVector(width * a.rows))
  const r = fillRandom(newVector(x.length), 1)
  solve(r, x)
  productOf(a, width)(x, ax)
  productOf(b, width)(x, bx)
  axpy(minus(real(0), sigma), bx, ax)
  axpy(-1, r, ax)
  if (norm(ax) <= WRONG_SOLVE * ((a.norm + magnitude(sigma) * (b?.norm ?? 1)) * norm(x) + norm(r))) return
  throw new ChollaError('INVALID_ARGUMENT', 'solve does not apply (A − sigma B)⁻¹. Check that it is for the same sigma')
}

/** With the caller's `solve` for A − σ B, which cannot move. */
export function nearestBy(pencil: Pencil, settings: Settings, sigma: Complex, solve: Apply, offset = 0): Pairs {
  const rank = (theta: Complex): number =>
    magnitude(theta) === 0 ? Infinity : magnitude(plus(real(offset), over(real(1), theta)))
  const inverse = { offset: Math.abs(offset), isHermitian: pencil.isHermitian }
  return pairsOf(
    pencil,
    { ...settings, rank, scale: scaleAt(pencil, sigma), inverse },
    solve,
    plus(sigma, real(offset)),
  )
}

export function nearest(pencil: Pencil, settings: Settings, sigma: Complex): Pairs {
  const scale = scaleAt(pencil, sigma)
  for (let offset = 0, nudge = NUDGE, moves = 0, restarts = 0; ; ) {
    const shift = plus(sigma, real(offset))
    const kind = pencil.a.hermitian && pencil.b?.hermitian !== false && !shift.im ? 'hermitian' : 'general'
    const inverse = inverseOf(shifted(pencil, shift), kind)
    if (!inverse) {
      if (nudge > 1e3) throw singularPencil()
      offset -= nudge * scale
      nudge *= 1e3
      continue
    }
    nudge = NUDGE
    const pairs = nearestBy(pencil, settings, sigma, inverse.solver(pencil.width), offset)
    restarts += pairs.restarts
    const distancesFrom = (move: number): number[] =>
      pairs.values.map((value) => magnitude(minus(value, plus(sigma, real(move)))))
    const clearance = (move: number): number => Math.min(...distancesFrom(move))
    const radius = Math.max(...distancesFrom(0))
    const isLopsided = radius > MAX_SPREAD * clearance(offset)
    const isSuspect = pairs.reason === 'inaccurate' || (isLopsided && !pencil.isHermitian)
    if (!isSuspect || moves++ === MAX_MOVES || !Number.isFinite(radius)) {
      const floor = inverse.isDefinite ? shift.re : -Infinity
      const isShort = pairs.converged && pencil.isHermitian && missesOne(pencil, pairs, sigma.re, floor)
      return isShort ? { ...pairs, restarts, converged: false, reason: 'incomplete' } : { ...pairs, restarts }
    }
    // If the spread is not the cause, the shift is near a defective eigenvalue, and has to keep farther off.
    const isDefective = !pencil.isHermitian && !pairs.converged && (!isLopsided || moves > 2)
    const reach = Math.max(radius, isDefective ? scale * 10 ** (moves - 3) : 0)
    offset = MOVES.map((part) => part * reach).reduce((best, move) => (clearance(move) > clearance(best) ? move : best))
  }
}

function scaleAt({ a, b }: Pencil, sigma: Complex): number {
  return a.typical / (b?.typical ?? 1) + magnitude(sigma)
}

function shifted({ a, b }: Pencil, shift: Complex): Entries {
  return assemble(a.rows, [
    [1, a.entries as Entries],
    [minus(real(0), shift), b?.entries ?? a.rows],
  ])
}

/** By Sylvester's law, A − s B has one more negative eigenvalue for each λ that s passes. There is none below `floor`. */
function missesOne(pencil: Pencil, { values, vectors }: Pairs, sigma: number, floor: number): boolean {
  const distances = values.map(({ re }) => Math.abs(re - sigma))
  const farthest = Math.max(...distances)
  const size = pencil.a.norm + (Math.abs(sigma) + farthest) * (pencil.b?.norm ?? 1)
  const margin = INERTIA_MARGIN * size * Math.max(...values.map((_, j) => norm(columnOf(vectors, j)) ** 2))
  const radius = farthest - 2 * margin
  if (radius <= 0) return false
  const inertiaAt = (point: number): { negative: number; zero: number } =>
    point <= floor ? { negative: 0, zero: 0 } : inertiaOf(shifted(pencil, real(point)))
  const { negative, zero } = inertiaAt(sigma - radius)
  return inertiaAt(sigma + radius).negative - negative - zero > distances.filter((d) => d < radius + margin).length
}

function singularPencil(): ChollaError {
  const message = 'A − σ B is singular for every σ, so every number is an eigenvalue'
  return new ChollaError('SINGULAR', `${message}. Remove the unknowns that neither A nor B acts on`)
}
