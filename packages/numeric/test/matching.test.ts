import { multiply } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import { backwardErrorOf, randomDense, saddlePoint } from '@cholla/testing'
import { expect, test } from 'vitest'
import { sparseLdl } from '../src/index.ts'

test.each(['float64', 'complex128'] as const)('pairs save most delays of a %s saddle point', (dtype) => {
  const a = saddlePoint(dtype, { unknowns: 300, constraints: 300, weight: 1e-6 })
  const [plain, paired] = [sparseLdl(a, { ordering: 'auto' }), sparseLdl(a, { ordering: 'matching' })]
  expect(plain.pivoting.delayed).toBeGreaterThan(100)
  expect(paired.pivoting.delayed).toBeLessThan(plain.pivoting.delayed / 10)
  expect(paired.inertia).toEqual({ positive: 300, negative: 300, zero: 0 })
  const b = multiply(a, randomDense(dtype, a.rows, 1))
  expect(backwardErrorOf(a, paired.solve(b), b)).toBeLessThan(1e-12)
})

test('the matching ordering survives constraints that outnumber the unknowns', () => {
  const a = saddlePoint('float64', { unknowns: 40, constraints: 40, repeated: 7 })
  expect(sparseLdl(a, { ordering: 'matching' }).inertia).toEqual({ positive: 40, negative: 40, zero: 7 })
})

test('pairs are the default where most of the diagonal is zero, unless signs are given', () => {
  const shape = { unknowns: 80, constraints: 80 }
  const [halfZero, allZero] = [saddlePoint('float64', shape), saddlePoint('float64', { ...shape, weight: 0 })]
  const signed = { signs: Array.from({ length: 160 }, (_, i) => (i < 80 ? 1 : -1)), regularization: 1 }
  const cases = [
    [allZero, {}, 'matching', 'auto'],
    [halfZero, {}, 'auto', 'matching'],
    [allZero, signed, 'auto', 'matching'],
  ] as const
  for (const [a, options, taken, other] of cases) {
    const { permutation } = sparseLdl(a, options)
    expect(permutation).toEqual(sparseLdl(a, { ...options, analysis: analyze(a, { ordering: taken }) }).permutation)
    expect(permutation).not.toEqual(sparseLdl(a, { ...options, ordering: other }).permutation)
  }
})
