import { differenceOf, entryAt, oneNormOf, roundoffOf, tabulate } from '@cholla/testing'
import { expect } from 'vitest'

/** In norm, and by default within 2000 roundings of the coarser dtype. */
export function expectNear(
  found,
  expected,
  tolerance = 2000 * Math.max(roundoffOf(found.dtype), roundoffOf(expected.dtype)),
) {
  expect([found.rows, found.cols]).toEqual([expected.rows, expected.cols])
  expect(oneNormOf(differenceOf(found, expected))).toBeLessThanOrEqual(tolerance * oneNormOf(expected))
}

export const upTo = (n) => Array.from({ length: n }, (_, k) => k)

export function partOf(a, rows, cols = upTo(a.cols)) {
  return tabulate(a.dtype, rows.length, cols.length, (i, j) => entryAt(a, rows[i], cols[j]))
}

export const transposeOf = (a) => tabulate(a.dtype, a.cols, a.rows, (i, j) => entryAt(a, j, i))

export const identityOf = (dtype, n) => tabulate(dtype, n, n, (i, j) => [Number(i === j), 0])
