import { errorOf, seededRandom } from '@cholla/testing'
import { expect, test } from 'vitest'
import { convert, dense, ldl, solve, sparse } from '../src/index.ts'

function symmetric(n, entry) {
  const places = Array.from({ length: n * n }, (_, at) => [at % n, Math.floor(at / n)])
  const stored = places.filter(([i, j]) => i >= j && entry(i, j) !== 0)
  const [row, col, values] = [stored.map(([i]) => i), stored.map(([, j]) => j), stored.map(([i, j]) => entry(i, j))]
  return sparse({ rows: n, cols: n, row, col, values, symmetry: 'symmetric' })
}

function smallIntegers(rows, cols, seed) {
  const random = seededRandom(seed)
  return Array.from({ length: rows }, () => Array.from({ length: cols }, () => Math.floor(5 * random()) - 2))
}

const unit = (n, k) => Array.from({ length: n }, (_, i) => (i === k ? 1 : 0))

test.each([
  [40, 20],
  [60, 30],
  [100, 60],
  [200, 190],
])('B diag(±1) Bᵀ of order %i has rank %i, and refuses a b outside its range', (n, rank) => {
  for (let seed = 1; seed <= 400 / n; seed++) {
    const b = smallIntegers(n, rank, seed)
    const table = b.map((u) => b.map((v) => u.reduce((sum, value, k) => sum + value * v[k] * (-1) ** k, 0)))
    const a = symmetric(n, (i, j) => table[i][j])
    expect(ldl(a).inertia).toEqual({ positive: rank / 2, negative: rank / 2, zero: n - rank })
    expect(errorOf(() => solve(a, unit(n, 0)))).toMatchObject({ code: 'SINGULAR' })
  }
})

test('contradicting constraints are refused in mixed precision too', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const rows = smallIntegers(10, 20, seed)
    rows[9] = rows[0].map((value, j) => value + rows[1][j] - rows[2][j])
    const a = symmetric(30, (i, j) => (i === j && i < 20 ? 2 + Math.cos(i) : i >= 20 && j < 20 ? rows[i - 20][j] : 0))
    expect(errorOf(() => solve(a, unit(30, 29), { precision: 'mixed' }))).toMatchObject({ code: 'SINGULAR' })
  }
})

test.each([1e-170, 1e170])('a 2 × 2 pivot of size %d needs no scaling', (size) => {
  const a = symmetric(2, (i, j) => (i === j ? 0 : size))
  expect(solve(a, [size, 2 * size], { scaling: 'none' }).x.map((value) => Math.round(value))).toEqual(
    Float64Array.of(2, 1),
  )
})

test('a penalty on the diagonal does not make a definite matrix look singular', () => {
  const a = symmetric(30, (i, j) => (i === j ? (i === 0 ? 1e30 : 2) : i === j + 1 ? -1 : 0))
  for (const precision of ['double', 'mixed']) {
    expect(solve(a, unit(30, 15), { precision, ordering: 'amd' })).toMatchObject({ method: 'cholesky' })
  }
  expect(solve(a, unit(30, 15))).toMatchObject({ method: 'band-cholesky', inertia: { positive: 30 } })
})

test.each(['packed', 'band'])('a singular factor is refused for a matrix in %s storage', (format) => {
  const a = symmetric(3, (i, j) => (i === j && i > 0 ? 1 : 0))
  const stored = convert(dense({ rows: 3, cols: 3, data: [0, 0, 0, 0, 1, 0, 0, 0, 1] }), format)
  expect(errorOf(() => solve(stored, [0, 1, 1], { factor: ldl(a) }))).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('rank 2'),
  })
})

test('the rank and inertia of a singular factor are not passed off as those of A', () => {
  const diagonal = (first) => symmetric(3, (i, j) => (i !== j ? 0 : i === 0 ? first : 1))
  const factor = ldl(diagonal(0))
  for (const a of [diagonal(0), diagonal(1e-3)]) {
    const { x, rank, inertia, warnings } = solve(a, [0, 1, 2], { factor })
    expect([[...x], rank, inertia]).toEqual([[0, 1, 2], undefined, undefined])
    const blame = { code: 'SINGULAR', message: expect.stringContaining('The given factor is singular, with rank 2') }
    expect(warnings).toEqual([blame])
    expect(errorOf(() => solve(a, [1, 1, 2], { factor }))).toMatchObject(blame)
  }
})
