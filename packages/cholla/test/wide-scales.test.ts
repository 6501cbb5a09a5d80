/** Matrices whose entries differ widely in size, but which are not ill-conditioned for that. */
import {
  ALL_DTYPES,
  backwardErrorOf,
  differenceOf,
  entryAt,
  oneNormOf,
  randomDense,
  randomSparseDefinite,
  tabulate,
  toDense,
  withBothTriangles,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import {
  add,
  adjoint,
  bicg,
  eigs,
  fromBlocks,
  fromDiagonals,
  gallery,
  gmres,
  identity,
  ilu,
  ldl,
  lsqr,
  lu,
  multiply,
  qmr,
  qr,
  scale,
  solve,
  sparse,
  svds,
} from '../src/index.ts'

test.each([1e-6, 1e-7, 1e-8, 1e-10])('damped least squares of deficient rank is regular at a damping of %d', (s) => {
  const places = Array.from({ length: 40 }, (_, k) => [k % 10, Math.floor(k / 10)])
  const [row, col] = [0, 1].map((side) => places.map((place) => place[side]))
  const a = sparse({ rows: 10, cols: 4, row, col, values: places.map(([i, j]) => 1 + ((i * j) % 3)) })
  const k = fromBlocks([
    [scale(identity(10), s), a],
    [adjoint(a), scale(identity(4), -s)],
  ])
  const b = Array.from({ length: 14 }, (_, i) => i + 1)
  expect(ldl(k).inertia).toEqual({ positive: 10, negative: 4, zero: 0 })
  expect(backwardErrorOf(k, solve(k, b).x, b)).toBeLessThan(1e-15)
  expect(() => lu(k)).not.toThrow()
})

test.each([
  [10, 1e20],
  [20, 1e12],
  [20, 1e20],
])('the smallest values of a grid of %d survive a penalty of %d', (k, penalty) => {
  const a = add(gallery(`laplace2d:${k}`), sparse({ rows: k * k, cols: k * k, row: [0], col: [0], values: [penalty] }))
  const { values } = eigs(a, { sigma: 0, count: 3 })
  const singular = svds(a, { which: 'smallest', count: 3 })
  expect(singular.converged).toBe(true)
  for (const [j, value] of values.entries()) expect(singular.values[j]).toBeCloseTo(value, 9)
  const plain = eigs(a, { which: 'smallest-real', count: 3, maxRestarts: 50 })
  expect(!plain.converged || Math.abs(plain.values[0] - values[0]) < 1e-6).toBe(true)
})

test('a Jordan block is no singular pencil', () => {
  const shift = fromDiagonals({ rows: 100, cols: 100, offsets: [1], diagonals: [1] })
  expect(eigs(shift, { count: 2, sigma: 0 }).values).toHaveLength(4)
})

test.each(ALL_DTYPES)(
  'QR preconditions every method, and an incomplete factor solves with its adjoint: %s',
  (dtype) => {
    const square = multiply(
      withBothTriangles(randomSparseDefinite(dtype, 30, 2, 1)),
      randomSparseDefinite(dtype, 30, 1, 2),
    )
    const tall = fromBlocks([[square], [identity(30, { dtype })]])
    for (const form of [(a) => a, toDense]) {
      for (const method of [gmres, bicg, qmr, lsqr]) {
        const { converged, iterations } = method(square, randomDense(dtype, 30, 1), {
          preconditioner: qr(form(square)),
        })
        expect([converged, iterations <= 2]).toEqual([true, true])
      }
      const fitted = lsqr(tall, randomDense(dtype, 60, 1), { preconditioner: qr(form(tall)) })
      expect([fitted.converged, fitted.iterations <= 3]).toEqual([true, true])
    }
    const b = randomDense(dtype, 30, 1)
    const x = ilu(square, { dropTolerance: 0 }).solve(b, { operation: 'adjoint' })
    expect(oneNormOf(differenceOf(multiply(adjoint(square), x), b))).toBeLessThan(1e-3)
  },
)

test('in mixed precision, the warning about a complex symmetric matrix gives its true condition', () => {
  const n = 24
  const ratios = Array.from({ length: 20 }, (_, seed) => {
    const random = randomDense('complex128', n, n, seed)
    const unit = (i) => (i === 0 ? 1e10 : 1)
    const a = tabulate('complex128', n, n, (i, j) =>
      entryAt(random, Math.max(i, j), Math.min(i, j)).map((part) => part * unit(i) * unit(j)),
    )
    const inverse = lu(a).solve(tabulate('complex128', n, n, (i, j) => [Number(i === j), 0]))
    const { warnings } = solve(a, randomDense('complex128', n, 1), { precision: 'mixed' })
    return Number(/rcond is about ([^)]+)/.exec(warnings[0].message)[1]) * oneNormOf(a) * oneNormOf(inverse)
  })
  expect(ratios.filter((ratio) => Math.abs(ratio - 1) < 0.05).length).toBeGreaterThanOrEqual(15)
})
