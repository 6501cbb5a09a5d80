import { definiteWithPattern, errorOf } from '@cholla/testing'
import { expect, test } from 'vitest'
import { denseLength } from '../src/dense.ts'
import { amd, colamd, nestedDissection } from '../src/index.ts'

test('a few rows far above the mean are set aside, although shorter than 10 √n', () => {
  const n = 13_000
  const spokes = (hub: number): number[] => Array.from({ length: 1100 }, (_, k) => 3 + hub + 11 * k)
  const rest = definiteWithPattern('float64', n - 3, (j) => (j + 4 < n ? [j + 1] : []))
  const a = definiteWithPattern('float64', n, (j) => (j < 3 ? spokes(j) : j + 1 < n ? [j + 1] : []))
  for (const order of [amd, nestedDissection]) {
    expect([...order(a)]).toEqual([...order(rest).map((v) => v + 3), 0, 1, 2])
  }
  expect([...colamd(a).slice(-3)]).toEqual([0, 1, 2])
})

test('long rows stay if they are typical, or too many for a full block', () => {
  const n = 1_000_000
  expect(denseLength(n, n, (row) => (row < 20 ? 1200 : 2))).toBe(1000)
  expect(denseLength(n, n, (row) => (row < 5000 ? 1200 : 2))).toBe(10_000)
  expect(denseLength(n, n, () => 1200)).toBe(10_000)
})

test('an unknown option of a dissection is refused by name', () => {
  const options = { threads: 1, seeds: 1 }
  const error = errorOf(() =>
    nestedDissection(
      definiteWithPattern('float64', 1, () => []),
      options,
    ),
  )
  expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringContaining('seeds') })
})
