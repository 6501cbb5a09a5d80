/** The ordered complex Schur form of a small matrix, and its eigenvectors. */
import type { Complex } from '@cholla/core'
import { modulus } from '@cholla/core/internal'
import { magnitude, minus, over, plus, real, times } from '../scalars.ts'
import { axpy, largest, scale } from '../vectors.ts'
import { type Columns, columnOf, EPSILON, entryOf, newColumns } from './columns.ts'
import { hessenberg } from './hessenberg.ts'

/** A = Q T Qᴴ, with T upper triangular. */
export interface Schur {
  readonly q: Columns
  readonly t: Columns
}

/** An eigenvalue takes two or three QR steps. Every tenth has an odd shift, which breaks a cycle. */
const MAX_STEPS = 300

/** The eigenvalues come in the order of their `rank`. */
export function schur(a: Columns, rank: (value: Complex) => number): Schur {
  const { q, h: t } = hessenberg(a)
  const n = t.rows
  const negligible = EPSILON * largest(t.data)
  const clearBelow = (i: number, j: number): unknown => columnOf(t, j).fill(0, 2 * i + 2, 2 * i + 4)
  for (let last = n - 1, steps = 0; last > 0; ) {
    let first = last
    while (first > 0 && steps < MAX_STEPS && magnitude(entryOf(t, first, first - 1)) > negligible) first--
    if (first > 0) clearBelow(first - 1, first - 1)
    if (first === last) {
      last--
      steps = 0
      continue
    }
    const shift = shiftAt(t, last, ++steps % 10 === 0)
    transform({ q, t }, first, minus(entryOf(t, first, first), shift), entryOf(t, first + 1, first))
    for (let k = first + 1; k < last; k++) {
      transform({ q, t }, k, entryOf(t, k, k - 1), entryOf(t, k + 1, k - 1))
      clearBelow(k, k - 1)
    }
  }
  for (let j = 1; j < n; j++) {
    for (let k = j - 1; k >= 0 && rank(entryOf(t, k + 1, k + 1)) < rank(entryOf(t, k, k)); k--) {
      transform({ q, t }, k, entryOf(t, k, k + 1), minus(entryOf(t, k + 1, k + 1), entryOf(t, k, k)))
      clearBelow(k, k)
    }
  }
  return { q, t }
}

/** The eigenvalue of the 2 × 2 block that ends at `k` which is nearer to its last entry. */
function shiftAt(t: Columns, k: number, isOdd: boolean): Complex {
  const [corner, below] = [entryOf(t, k, k), entryOf(t, k, k - 1)]
  if (isOdd) return plus(corner, times(below, { re: 0.75, im: 0.4 }))
  const half = times(minus(entryOf(t, k - 1, k - 1), corner), real(0.5))
  const coupling = times(entryOf(t, k - 1, k), below)
  const square = plus(times(half, half), coupling)
  const [length, angle] = [Math.sqrt(magnitude(square)), Math.atan2(square.im, square.re) / 2]
  const root = { re: length * Math.cos(angle), im: length * Math.sin(angle) }
  const sum = (half.re * root.re + half.im * root.im < 0 ? minus : plus)(half, root)
  return magnitude(sum) === 0 ? corner : minus(corner, over(coupling, sum))
}

/** The similarity in rows and columns k and k + 1 whose rotation takes (x, y) to a multiple of (1, 0). */
function transform({ q, t }: Schur, k: number, x: Complex, y: Complex): void {
  const n = t.rows
  const length = modulus(magnitude(x), magnitude(y))
  if (length === 0) return
  const [a, b] = [over(x, real(length)), over(y, real(length))]
  const from = Math.max(0, k - 1)
  mix(t.data, k + from * n, 1, n, n - from, { re: a.re, im: -a.im }, { re: b.re, im: -b.im })
  mix(t.data, k * n, n, 1, Math.min(k + 3, n), a, b)
  mix(q.data, k * n, n, 1, n, a, b)
}

/** (x, y) = (a x + b y, ā y − b̄ x), for `count` entries x from `start` on, each with its y `apart` from it. */
function mix(
  data: Float64Array,
  start: number,
  apart: number,
  stride: number,
  count: number,
  { re: aRe, im: aIm }: Complex,
  { re: bRe, im: bIm }: Complex,
): void {
  for (let k = 0, x = 2 * start; k < count; k++, x += 2 * stride) {
    const y = x + 2 * apart
    const xRe = data[x]
    const xIm = data[x + 1]
    const yRe = data[y]
    const yIm = data[y + 1]
    data[x] = aRe * xRe - aIm * xIm + bRe * yRe - bIm * yIm
    data[x + 1] = aRe * xIm + aIm * xRe + bRe * yIm + bIm * yRe
    data[y] = aRe * yRe + aIm * yIm - bRe * xRe - bIm * xIm
    data[y + 1] = aRe * yIm - aIm * yRe - bRe * xIm + bIm * xRe
  }
}

/**
 * The first `count` eigenvectors of a triangular T, by back substitution. A coupling below `noiseAt` the eigenvalue
 * counts as none, so that the copies of a repeated eigenvalue get independent vectors wherever they have them.
 */
export function triangularVectors(t: Columns, count: number, noiseAt: (value: Complex) => number): Columns {
  const vectors = newColumns(2, t.rows, count)
  for (let j = 0; j < count; j++) {
    const value = entryOf(t, j, j)
    const noise = noiseAt(value)
    const x = columnOf(vectors, j)
    x.set(columnOf(t, j))
    x.set([1, 0], 2 * j)
    for (let i = j - 1; i >= 0; i--) {
      const sum = entryOf(vectors, i, j)
      const gap = minus(value, entryOf(t, i, i))
      const least = EPSILON * noise
      const entry = magnitude(sum) <= noise ? real(0) : over(sum, magnitude(gap) > least ? gap : real(least))
      x.set([entry.re, entry.im], 2 * i)
      axpy(entry, columnOf(t, i).subarray(0, 2 * i), x)
      if (magnitude(entry) > 1) scale(1 / magnitude(entry), x)
    }
  }
  return vectors
}
