import { dense } from '@cholla/core'
import { block } from '@cholla/core/internal'
import {
  ALL_DTYPES,
  cloneDense,
  entryAt,
  errorOf,
  factorRatio,
  lapackTestMatrices,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  sameBits,
  setEntry,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { choleskyBatch, denseCholesky } from '../src/index.ts'
import { countNaN, stored } from './stored-triangle.ts'

function sideBySide(members) {
  const { dtype, rows: n } = members[0]
  return tabulate(dtype, n, n * members.length, (i, j) => entryAt(members[Math.floor(j / n)], i, j % n), 2)
}

const memberOf = (batch, cols, k) => block(batch, 0, k * cols, batch.rows, cols)

test.each(ALL_DTYPES)("a batch of LAPACK's matrix types meets its ratios in %s", (dtype) => {
  for (const n of [1, 2, 5, 10, 11, 33]) {
    const types = lapackTestMatrices(dtype, n).reverse()
    for (const triangle of [undefined, 'lower', 'upper']) {
      const a = sideBySide(types.map(({ a }) => (triangle ? stored(a, triangle) : a)))
      const b = randomDense(dtype, n, 2 * types.length, 3, 1)
      const before = [a, b].map(cloneDense)
      const batch = choleskyBatch(a, { triangle })
      const { x, failures } = batch.solve(b)
      const singular = types.flatMap(({ zeroRow: index }, matrix) =>
        index === undefined ? [] : [{ matrix, code: 'NOT_POSITIVE_DEFINITE', index }],
      )
      expect([batch.failures, failures]).toEqual([singular, singular])
      expect(sameBits(a.data, before[0].data) && sameBits(b.data, before[1].data)).toBe(true)
      for (const [k, { a, zeroRow }] of types.entries()) {
        if (zeroRow !== undefined) continue
        expect(factorRatio(a, memberOf(batch.lower(), n, k))).toBeLessThan(RATIO_LIMIT)
        expect(solveRatio(a, memberOf(x, 2, k), memberOf(b, 2, k))).toBeLessThan(RATIO_LIMIT)
      }
    }
  }
})

test.each(ALL_DTYPES)('bad members are listed and turn to NaN, and the rest are unharmed in %s', (dtype) => {
  for (const [n, count] of [
    [3, 950],
    [12, 60],
  ]) {
    const good = randomDefinite(dtype, n)
    const a = sideBySide(Array(count).fill(good))
    const b = tabulate(dtype, n, count, (i) => [i, 1])
    setEntry(a, 1, n, [Number.POSITIVE_INFINITY, 0])
    setEntry(a, 0, 2 * n + 1, [7, 0])
    setEntry(
      a,
      0,
      3 * n + 1,
      entryAt(good, 0, 1).map((part) => part * (1 + 2 ** -50)),
    )
    setEntry(a, 2, (count - 2) * n + 2, [-1, 0])
    setEntry(b, 0, 4, [Number.NaN, 0])
    const batch = choleskyBatch(a)
    const { x, failures } = batch.solve(b.data)
    expect(failures).toEqual([
      { matrix: 1, code: 'NON_FINITE' },
      { matrix: 2, code: 'NOT_SYMMETRIC' },
      { matrix: 4, code: 'NON_FINITE' },
      { matrix: count - 2, code: 'NOT_POSITIVE_DEFINITE', index: 2 },
    ])
    const solutions = { ...b, data: x }
    expect(countNaN(solutions)).toBe((4 * x.length) / count)
    for (const k of [0, 3, 5, count - 1]) {
      expect(solveRatio(good, memberOf(solutions, 1, k), memberOf(b, 1, k))).toBeLessThan(RATIO_LIMIT)
      expect(batch.logDet()[k]).toBeCloseTo(denseCholesky(good).logDet(), 4)
    }
    expect(batch.logDet()[1]).toBeNaN()
  }
})

test('more right-hand sides than the scratch holds are solved where they lie', () => {
  const a = randomDefinite('float32', 40)
  const b = dense({ rows: 40, cols: 26_500, data: new Float32Array(40 * 26_500).fill(1) })
  const { x } = choleskyBatch(a).solve(b)
  expect(solveRatio(a, memberOf(x, 1, 26_499), memberOf(b, 1, 26_499))).toBeLessThan(RATIO_LIMIT)
})

test('an empty batch works, and wrong shapes are refused', () => {
  expect(choleskyBatch(dense({ rows: 3, cols: 0, data: [] })).solve([])).toEqual({
    x: new Float64Array(0),
    failures: [],
  })
  const batch = choleskyBatch(dense([[4, 16]]))
  expect([...batch.solve([4, 8]).x]).toEqual([1, 0.5])
  const refusals = [
    () => choleskyBatch(randomDense('float64', 2, 3)),
    () => choleskyBatch(randomDense('float64', 385, 0)),
    () => choleskyBatch(dense([])),
    () => choleskyBatch(dense([[1]]), { triangle: 'both' }),
    () => batch.solve([1]),
    () => batch.solve(dense([[1, 2, 3]])),
  ]
  for (const action of refusals) expect(errorOf(action)).toMatchObject({ code: 'INVALID_ARGUMENT' })
})
