import { fromBlocks, gramBuilder, multiply, sparse, submatrix } from '@cholla/sparse'
import {
  ALL_DTYPES,
  backwardErrorOf,
  errorOf,
  randomDense,
  randomSparseDefinite,
  roundoffOf,
  withBothTriangles,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { sparseCholesky } from '../src/index.ts'

test.each(
  ALL_DTYPES.flatMap((dtype) => [
    [dtype, 30],
    [dtype, 500],
  ]),
)('repeated rows are skipped in %s, at order %d', (dtype, n) => {
  const rows = withBothTriangles(randomSparseDefinite(dtype, n, 3))
  const a = gramBuilder(fromBlocks([[rows], [submatrix(rows, [0, 7, 8, n - 1], null)]])).build()
  const factor = sparseCholesky(a, { skipTolerance: 1000 * roundoffOf(dtype) })
  const b = multiply(a, randomDense(dtype, n + 4, 1))
  expect(factor.skipped()).toHaveLength(4)
  expect(backwardErrorOf(a, factor.solve(b), b)).toBeLessThan(100 * roundoffOf(dtype))
})

test('without the option nothing is skipped', () => {
  const a = randomSparseDefinite('float64', 5, 1)
  expect(sparseCholesky(a).skipped()).toHaveLength(0)
  expect(errorOf(() => sparseCholesky(a, { skipTolerance: -1 })).code).toBe('INVALID_ARGUMENT')
})

test('a later shift gives an empty column its diagonal entry', () => {
  const a = sparse({ rows: 3, cols: 3, row: [0, 2, 2], col: [0, 0, 2], values: [4, 1, 3], symmetry: 'symmetric' })
  const b = [1, 2, 3]
  const factor = sparseCholesky(a, { skipTolerance: 1e-12 })
  expect([...factor.skipped()]).toEqual([1])
  factor.refactor(a, { shift: 2 })
  expect(factor.skipped()).toHaveLength(0)
  expect(factor.solve(b)).toEqual(sparseCholesky(a, { shift: 2 }).solve(b))
})
