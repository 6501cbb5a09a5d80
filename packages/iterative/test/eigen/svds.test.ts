import { gallery, multiply, transpose } from '@cholla/sparse'
import { adjointOf, type Entry, productOf, randomDense, sparseOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { svds } from '../../src/index.ts'
import { diagonalOf, expectMultiples, expectOrthonormal, expectValues, gridSpectrum } from './checks.ts'

/** The differences along a ring of n nodes, each `copies` times. Its singular values are 2 √copies |sin(π k / n)|. */
function ring(n: number, copies: number) {
  const entries = Array.from({ length: copies * n }, (_, i): Entry[] => [
    [i, i % n, [1, 0]],
    [i, (i + 1) % n, [-1, 0]],
  ])
  return sparseOf('float64', copies * n, n, entries.flat())
}

test('repeated singular values come with their multiplicity', () => {
  const spectrum = gridSpectrum(12, 2)
  expectValues(svds(gallery('laplace2d:12')), spectrum.slice(-6).reverse())
  expectValues(svds(gallery('laplace2d:12'), { sigma: 0 }), spectrum.slice(0, 6))
})

test.each([
  ['square', ring(120, 1), 1],
  ['tall', ring(120, 2), 2],
  ['wide', transpose(ring(120, 2)), 2],
])('the smallest of a %s matrix of deficient rank have both vectors', (_, a, copies) => {
  const result = svds(a, { count: 5, which: 'smallest' })
  const { values, left, right } = result
  expectValues(
    result,
    [0, 1, 1, 2, 2].map((k) => 2 * Math.sqrt(copies) * Math.sin((Math.PI * k) / 120)),
  )
  expectMultiples(multiply(a, right), left, values)
  expectMultiples(multiply(transpose(a), left), right, values)
  expectOrthonormal(left)
  expectOrthonormal(right)
})

test('small singular values are not lost to squaring', () => {
  const graded = Array.from({ length: 110 }, (_, i) => (i < 3 ? 10 ** (3 * i - 11) : i / 110))
  expectValues(svds(diagonalOf(graded, 130), { count: 3, sigma: 0 }), graded.slice(0, 3), 14)
  expectValues(svds(diagonalOf([1, 1e-9, 1e-11, ...Array(60).fill(0)]), { count: 4 }), [1, 1e-9, 1e-11, 0], 14)
})

test('any shape and rank gives orthonormal triplets', () => {
  const dtypes = fc.constantFrom('float64' as const, 'complex128' as const)
  const size = fc.integer({ min: 1, max: 40 })
  fc.assert(
    fc.property(dtypes, size, size, fc.nat(40), fc.nat(), (dtype, m, n, rank, seed) => {
      const a = productOf(randomDense(dtype, m, rank, seed), randomDense(dtype, rank, n, seed + 1))
      const all = svds(a, { count: Math.min(m, n) })
      expect(Math.hypot(...all.values)).toBeCloseTo(Math.hypot(...a.data), 9)
      const count = 1 + (seed % Math.min(m, n))
      const few = svds(a, { count, which: seed & 64 ? 'largest' : 'smallest' })
      expectValues(few, [...(seed & 64 ? all.values : all.values.reverse())].slice(0, count))
      expectMultiples(multiply(a, few.right), few.left, few.values)
      expectMultiples(multiply(adjointOf(a), few.left), few.right, few.values)
      expectOrthonormal(few.left)
      expectOrthonormal(few.right)
    }),
    { numRuns: 25 },
  )
})

test('a function needs its adjoint', () => {
  const diagonal = Array.from({ length: 110 }, (_, i) => 1 + i)
  const a = diagonalOf(diagonal, 115)
  const map = { rows: 115, cols: 110, apply: (x: Float64Array) => multiply(a, x) }
  const applyAdjoint = (x: Float64Array) => multiply(transpose(a), x)
  expectValues(svds({ ...map, applyAdjoint }, { count: 2 }), [110, 109])
  expectValues(svds({ ...map, applyAdjoint }, { count: 2, sigma: 0 }), [1, 2])
  expect(() => svds(map)).toThrow('needs the adjoint')
})

test.each([1e-300, 1e300])('a scale of %d does no harm', (size) => {
  const result = svds(diagonalOf([size, -3 * size, 2 * size]))
  expectValues({ ...result, values: result.values.map((value) => value / size) }, [3, 2, 1])
})

test('failure is stated, and bad options are refused', () => {
  const a = ring(120, 1)
  expect(svds(a, { maxRestarts: 0 })).toMatchObject({ converged: false, reason: 'max-restarts' })
  expect(() => svds(a, { sigma: 1 as 0 })).toThrow('0 for the smallest')
  expect(() => svds(a, { count: 121 })).toThrow('from 1 to 120')
})
