import { sparse } from '@cholla/sparse'
import { expect, it } from 'vitest'
import { profileTable } from '../src/harness/profile.ts'
import { consistentSystemFor, doubled, isAccurate, refinedSolution } from '../src/problems/system.ts'

it('gives the share of problems within each factor of the best, and never counts a failure', () => {
  const problems = [
    { p: 1, q: 2 },
    { p: 30, q: 10 },
    { p: undefined, q: 5 },
    { p: 0, q: 1 },
  ]
  expect(profileTable('', { p: 'P', q: 'Q' }, problems, [1, 2]).rows).toEqual([
    { factor: '1', p: 0.5, q: 0.5 },
    { factor: '2', p: 0.5, q: 0.75 },
    { factor: 'solved', p: 0.75, q: 1 },
  ])
})

it('refines away lost digits, but not the factor of another matrix', async () => {
  const system = consistentSystemFor(sparse({ rows: 1, cols: 1, row: [0], col: [0], values: [4] }))
  const solve = (b: ArrayLike<number>) => Float64Array.of(b[0] / 4.000001)
  expect(isAccurate(system, solve(system.b))).toBe(false)
  expect((await refinedSolution(system, solve))[0]).toBeCloseTo(-Math.cos(1), 13)
  expect(isAccurate(doubled(system), await refinedSolution(doubled(system), solve))).toBe(false)
})
