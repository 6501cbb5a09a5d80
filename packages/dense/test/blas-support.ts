/** Operands and expected values for the tests of the BLAS. */
import { adjointOf, entryAt, randomDense, roundoffOf, sameBits, setEntry, tabulate } from '@cholla/testing'
import { expect } from 'vitest'

export const TRIANGLES = ['lower', 'upper']
export const OPERATIONS = ['none', 'transpose', 'adjoint']
export const UNREAD = [Number.NaN, Number.NaN]

export const isComplex = (dtype) => dtype.startsWith('complex')
export const scalar = (dtype, re, im) => (isComplex(dtype) ? { re, im } : re)
export const pairOf = (z) => (typeof z === 'number' ? [z, 0] : [z.re, z.im])
export const isInside = (triangle, i, j) => !triangle || (triangle === 'lower' ? i >= j : i <= j)

/** A random view among NaN guard cells. */
export const guarded = (dtype, rows, cols, seed) => randomDense(dtype, rows, cols, seed, 3)

export function operated(a, operation) {
  if (operation === 'none') return a
  return operation === 'adjoint' ? adjointOf(a) : tabulate(a.dtype, a.cols, a.rows, (i, j) => entryAt(a, j, i), 3)
}

/** Σ zₖ Aₖ, for terms [z, A]. */
export function combination(...terms) {
  const { rows, cols } = terms[0][1]
  const weights = terms.map(([z]) => pairOf(z))
  return tabulate('complex128', rows, cols, (i, j) => {
    const sum = [0, 0]
    for (let k = 0; k < terms.length; k++) {
      const p = weights[k]
      const q = entryAt(terms[k][1], i, j)
      sum[0] += p[0] * q[0] - p[1] * q[1]
      sum[1] += p[0] * q[1] + p[1] * q[0]
    }
    return sum
  })
}

/** A Hermitian or symmetric matrix in full, and stored in one triangle with NaN in the other. */
export function mirrored(dtype, n, mirror, triangle) {
  const full = guarded(dtype, n, n, 7)
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      const [re, im] = entryAt(full, i, j)
      setEntry(full, j, i, [re, mirror === 'transpose' ? im : i === j ? 0 : -im])
    }
  }
  return { full, stored: tabulate(dtype, n, n, (i, j) => (isInside(triangle, i, j) ? entryAt(full, i, j) : UNREAD), 3) }
}

/** A well-conditioned triangular matrix in full, and stored with NaN wherever it may not be read. */
export function triangular(dtype, n, { triangle, unit }) {
  const random = randomDense(dtype, n, n, 8)
  const full = tabulate(dtype, n, n, (i, j) => {
    const [re, im] = isInside(triangle, i, j) ? entryAt(random, i, j) : [0, 0]
    return i !== j ? [re / Math.sqrt(n), im / Math.sqrt(n)] : unit ? [1, 0] : [2 + re, im]
  })
  const isStored = (i, j) => isInside(triangle, i, j) && !(unit && i === j)
  return { full, stored: tabulate(dtype, n, n, (i, j) => (isStored(i, j) ? entryAt(full, i, j) : UNREAD), 3) }
}

/** Checks entries that are sums of about `terms` products of numbers near 1. */
export function expectClose(actual, expected, terms, dtype = actual.dtype, triangle = undefined) {
  expect([actual.rows, actual.cols]).toEqual([expected.rows, expected.cols])
  let error = 0
  for (let j = 0; j < actual.cols; j++) {
    for (let i = 0; i < actual.rows; i++) {
      if (!isInside(triangle, i, j)) continue
      const p = entryAt(actual, i, j)
      const q = entryAt(expected, i, j)
      error = Math.max(error, Math.abs(p[0] - q[0]), Math.abs(p[1] - q[1]))
    }
  }
  expect(error / ((terms + 2) * roundoffOf(dtype))).toBeLessThan(10)
}

/** Runs `action`, and checks that it changes no cell of the array outside the view `c`, or outside its triangle. */
export function expectConfined(c, triangle, action) {
  // A stray update would leave a NaN guard as it was, so the guards of an output are finite.
  const guards = c.data.slice()
  for (let k = 0; k < guards.length; k++) if (Number.isNaN(guards[k])) guards[k] = 777
  const start = guards.slice()
  copyCells(c, triangle, c.data, start)
  c.data.set(start)
  action()
  const outside = c.data.slice()
  copyCells(c, triangle, guards, outside)
  expect(sameBits(outside, guards)).toBe(true)
}

function copyCells({ dtype, rows, cols, offset, ld }, triangle, from, to) {
  const width = isComplex(dtype) ? 2 : 1
  for (let j = 0; j < cols; j++) {
    const first = width * (offset + j * ld + (triangle === 'lower' ? j : 0))
    const end = width * (offset + j * ld + (triangle === 'upper' ? j + 1 : rows))
    for (let k = first; k < end; k++) to[k] = from[k]
  }
}
