import { errorOf, randomDefinite, saddlePoint } from '@cholla/testing'
import { expect, test } from 'vitest'
import { analyze, cholesky, convert, gallery, ldl, mixedPrecision, solve, sparse } from '../src/index.ts'

const tooLarge = (message: RegExp) => ({ code: 'TOO_LARGE', message: expect.stringMatching(message) })
const grid = gallery('laplace2d:40')
const b = new Float64Array(grid.rows).fill(1)

test('the limit is on the bytes that the analysis predicts', () => {
  const { bytes } = analyze(grid)
  expect(cholesky(grid, { maxFactorBytes: bytes }).stats.bytes).toBe(bytes)
  const size = `${Number((bytes / 1024).toPrecision(4))} KiB`
  expect(errorOf(() => cholesky(grid, { maxFactorBytes: bytes - 1 }))).toMatchObject(tooLarge(new RegExp(size)))
})

test('every call that takes the limit keeps it', () => {
  const full = randomDefinite('float64', 50)
  const options = { maxFactorBytes: 5000 }
  const calls = [grid, full].flatMap((a) => [
    () => cholesky(a, options),
    () => ldl(a, options),
    () => solve(a, b.subarray(0, a.rows), options),
    () => mixedPrecision(a, options),
  ])
  for (const call of [...calls, () => cholesky(convert(full, 'packed'), options)]) {
    expect(errorOf(call)).toMatchObject(tooLarge(/would take .* maxFactorBytes is 4.883 KiB/))
  }
  expect(cholesky(full, { maxFactorBytes: 8 * 50 * 50 }).logDet()).toBe(cholesky(full).logDet())
})

test('by default, a factor of terabytes is refused with its size', () => {
  const n = 1_000_000
  const index = Int32Array.from({ length: 2 * n }, (_, k) => k % n)
  const values = Float64Array.from(index, (_, k) => (k < n ? n : 1))
  const arrow = sparse({ rows: n, cols: n, row: index, col: index.slice().fill(0, n), values, symmetry: 'symmetric' })
  const analysis = analyze(arrow, { ordering: 'natural' })
  for (const factor of [cholesky, ldl]) {
    expect(errorOf(() => factor(arrow, { analysis }))).toMatchObject(tooLarge(/would take [37]\.\d+ TiB/))
  }
})

test('delayed pivots may use the room under the limit, and no more', () => {
  const a = saddlePoint('float64', { unknowns: 200, constraints: 150 })
  const options = { ordering: 'amd', threshold: 0.5 } as const
  const free = ldl(a, options)
  expect(free.pivoting.delayed).toBeGreaterThan(0)
  expect(ldl(a, { ...options, maxFactorBytes: 1.5 * free.stats.bytes }).logDet()).toBe(free.logDet())
  expect(errorOf(() => ldl(a, { ...options, maxFactorBytes: free.stats.bytes - 64 }))).toMatchObject({
    code: 'TOO_LARGE',
  })
})

test.each([0, -1, Number.NaN, '1GB'])('a limit of %s is refused', (maxFactorBytes) => {
  expect(errorOf(() => solve(grid, b, { maxFactorBytes }))).toMatchObject({ code: 'INVALID_ARGUMENT' })
})
