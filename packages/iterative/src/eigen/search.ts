/**
 * When to restart, lock and stop. A Krylov space holds one vector of each eigenspace, so one run cannot find a repeated
 * eigenvalue twice. Each round therefore starts from a new random vector, orthogonal to all that is locked, and the
 * search ends with the first round that shows nothing better to be left.
 */
import type { Complex } from '@cholla/core'
import { magnitude } from '../scalars.ts'
import { EPSILON } from './columns.ts'
import type { Settings } from './options.ts'

/** An approximate eigenvalue θ of the operator, with the length of its residual. */
export interface Ritz extends Complex {
  readonly error: number
}

/** A restarted Krylov decomposition, orthogonal to its locked vectors. */
export interface Process {
  /** Whether the eigenvalues of the operator are the squares of the Ritz values. */
  readonly isSquared: boolean
  /** The logarithm of the product of all that the vectors of this round were divided by. */
  readonly logLengths: number
  /** Begins a round, unless the locked vectors span everything. */
  start(): boolean
  /** Grows to `size` vectors at most, and gives the Ritz values, best first. */
  extend(size: number): Ritz[]
  /** Keeps only the best Ritz vectors. */
  restart(count: number): void
  /** Locks the best Ritz vectors, which ends the round. */
  lock(count: number): void
}

export interface Goal extends Settings {
  /** Less is better. In the units of the problem's own eigenvalues. */
  rank(value: Complex): number
  /** The size of the operator, or if it is `inverse`, that of a typical entry of the matrix that was factored. */
  readonly scale: number
  /** Set if θ = 1 / (λ − shift). `offset` is the distance from the shift to the point that `rank` measures from. */
  readonly inverse?: { readonly offset: number; readonly isHermitian: boolean }
}

export interface Found {
  /** Every locked value, in the order of the vectors. There are fewer than `count` only if there are no more. */
  readonly locked: readonly Complex[]
  readonly isFinished: boolean
  readonly restarts: number
}

/** The recurrence aims this far below the tolerance, since it does not see the rounding in true residuals. */
const MARGIN = 100

/** Rounding in the largest θ spoils those below this part of it, which so wait for a round without it. */
const RANGE = 1e-5

/** A round shows nothing to be left once a better vector would make up less than this of its start, of length 1. */
const OVERLOOKED = 1e-10

/** Or once it would make up less than this of the best Ritz vector, although the iteration favours it. */
const OUTWEIGHED = 1e-6

/** After so many restarts in a round, the rounding of the solves is taken to be what holds it up. */
const PATIENCE = 3

/** Unless its size was given, the basis grows by its first size after every so many restarts, three times at most. */
const GROW_AFTER = 25

/** The residual at which a Ritz value has converged. */
export function allowance({ tolerance, scale, inverse }: Goal, value: Complex, isNoisy: boolean): number {
  const size = magnitude(value)
  const target = Math.max(tolerance / MARGIN, EPSILON)
  return inverse ? size * (target + (isNoisy ? EPSILON * scale * size : 0)) : target * (scale + size)
}

export function search(process: Process, goal: Goal): Found {
  const { count, inverse } = goal
  const locked: Complex[] = []
  let restarts = 0
  let peak = 0
  while (process.start()) {
    const limits = locked.map(goal.rank).sort((a, b) => a - b || 0)
    const limit = limits[count - 1]
    let logFilter = 0
    for (let cycle = 0; ; cycle++) {
      const growth = goal.basisSize ? 1 : Math.min(4, 1 + Math.floor(cycle / GROW_AFTER))
      const ritz = process.extend(growth * (goal.basisSize ?? Math.max(2 * count + 10, 30)))
      // Locking rids a Hermitian operator of its largest θ, and of their rounding. Another keeps the rounding.
      peak = ritz.reduce((most, value) => Math.max(most, magnitude(value)), inverse?.isHermitian ? 0 : peak)
      const allowed = (value: Complex): number => allowance(goal, value, cycle >= PATIENCE) + EPSILON * peak
      const enters = (value: Ritz, k: number): boolean => {
        if (k >= count || (k > 0 && inverse?.isHermitian && magnitude(value) < RANGE * peak)) return false
        return count - k > limits.length || gapOf(goal, value, limits[count - 1 - k]) < -4 * allowed(value)
      }
      let wanted = 0
      while (wanted < ritz.length && enters(ritz[wanted], wanted)) wanted++

      // The next vector is p(A) times the first, where p has a root at each Ritz value, present or discarded.
      const logFactors = (values: Ritz[]): number =>
        values.reduce((sum, value) => {
          return sum + Math.log(gapOf(goal, value, limit) * (process.isSquared ? Math.abs(limit) + value.re : 1))
        }, 0)
      const isBehind = (value: Ritz, k: number): boolean =>
        value.error <= Math.max(allowed(value), (k === 0 ? OUTWEIGHED : 1) * gapOf(goal, value, limit) || 0)
      if (wanted === 0) {
        const isFilteredOut = process.logLengths - logFilter - logFactors(ritz) < Math.log(OVERLOOKED)
        const leaders = ritz.slice(0, Math.ceil(Math.min(ritz.length, 30) / 4))
        if (isFilteredOut || leaders.every(isBehind)) return { locked, isFinished: true, restarts }
      }

      const best = ritz.slice(0, wanted)
      const isConverged = wanted > 0 && best.every((value) => value.error <= allowed(value))
      if (isConverged || restarts >= goal.maxRestarts) {
        process.lock(wanted)
        for (const value of best) locked.push(value)
        if (restarts < goal.maxRestarts) restarts++
        else if (locked.length >= count) return { locked, isFinished: false, restarts }
        break
      }
      const kept = Math.min((wanted + ritz.length) >> 1, ritz.length - 1)
      logFilter += logFactors(ritz.slice(kept))
      process.restart(kept)
      restarts++
    }
  }
  return { locked, isFinished: true, restarts }
}

/** A bound from below on the distance from θ to any θ whose rank is `limit` or better. Negative if θ is better. */
function gapOf({ rank, inverse }: Goal, value: Complex, limit: number): number {
  return (rank(value) - limit) * (inverse ? magnitude(value) / (limit + inverse.offset) : 1)
}
