import { backwardErrorOf, entryAt, errorOf, productOf, randomDense, tabulate } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { fgmres, refine } from '../src/index.ts'

const n = 30

/** The numbers of A X, in the dtype of A. */
function times(a, x) {
  const product = productOf(a, x)
  return tabulate(a.dtype, n, x.cols, (i, j) => entryAt(product, i, j)).data
}

/** size × (I + a random matrix of the given rank), with a solver that knows only of the identity. */
function lowRankError(dtype, rank, size = 1) {
  const error = productOf(randomDense(dtype, n, rank, 1), randomDense(dtype, rank, n, 2))
  const a = tabulate(dtype, n, n, (i, j) => {
    const [re, im] = entryAt(error, i, j)
    return [size * (re + Number(i === j)), size * im]
  })
  const system = {
    dtype,
    norm: size * n,
    addProduct(x, y) {
      for (const [at, value] of times(a, x).entries()) y.data[at] += value
    },
    solve: (b) => ({ ...b, data: b.data.map((value) => value / size) }),
  }
  return { a, system }
}

describe.each(['float64', 'complex128'])('%s', (dtype) => {
  const b = randomDense(dtype, n, 3, 3)

  test.each([1, 1e300, 1e-300])('an error of low rank that stalls refinement is removed at scale %d', (size) => {
    const { a, system } = lowRankError(dtype, 3, size)
    const stalled = refine(system, b)
    const before = structuredClone(stalled.x)
    const result = fgmres(system, b, { start: stalled.x })
    expect([stalled.converged, result.converged]).toEqual([false, true])
    expect(result.iterations).toBeLessThanOrEqual(8)
    expect(backwardErrorOf(a, result.x, b)).toBeLessThan(5e-15)
    expect(stalled.x).toEqual(before)
  })

  test('the restart grows until it suffices, but not past its limit', () => {
    const { system } = lowRankError(dtype, 12)
    expect(fgmres(system, b, { restart: 1 }).converged).toBe(true)
    expect(fgmres(system, b, { restart: 1, maxRestart: 4 }).converged).toBe(false)
    expect(fgmres(system, b, { maxIterations: 5 })).toMatchObject({ converged: false, iterations: 5 })
  })
})

test.each([refine, fgmres])("the caller's measure decides when to stop, and sees the true residual", (method) => {
  const { a, system } = lowRankError('float64', 0, 1e10)
  const inexact = { ...system, solve: (b) => ({ ...b, data: b.data.map((value, i) => (1 - i / 300) * 1e-10 * value) }) }
  const b = randomDense('float64', n, 1)
  const result = method(inexact, b, { tolerance: 1e-4, measure: ({ residual }) => Math.hypot(...residual) })
  const length = Math.hypot(...times(a, result.x).map((value, i) => value - b.data[i]))
  expect(result).toMatchObject({ converged: true, backwardError: expect.closeTo(length, 12) })
  expect(length).toBeGreaterThan(1e-9)
})

test('a solver that gives zeros or NaN leaves the start as it was', () => {
  const { system } = lowRankError('float64', 2)
  const [b, start] = [randomDense('float64', n, 1), randomDense('float64', n, 1, 2)]
  for (const value of [0, Number.NaN]) {
    const result = fgmres({ ...system, solve: (r) => ({ ...r, data: r.data.map(() => value) }) }, b, { start })
    expect([result.converged, result.x.data]).toEqual([false, start.data])
  }
})

test.each([
  [{ restart: 0 }, /restart/],
  [{ restart: 8, maxRestart: 4 }, /at most maxRestart/],
  [{ start: randomDense('float64', n, 2) }, /start/],
  [{ x0: 1 }, /fgmres has no option 'x0'/],
  [{ measure: 1 }, /measure/],
  [{ measure: () => Number.NaN }, /result of measure/],
])('bad options are refused (%#)', (options, message) => {
  const error = errorOf(() => fgmres(lowRankError('float64', 2).system, randomDense('float64', n, 1), options))
  expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) })
})
