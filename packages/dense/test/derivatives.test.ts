import { dense } from '@cholla/core'
import {
  ALL_DTYPES,
  adjointOf,
  cloneDense,
  differenceOf,
  entryAt,
  errorOf,
  oneNormOf,
  productOf,
  randomDefinite,
  randomDense,
  roundoffOf,
  sameBits,
  tabulate,
  triangleOf,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { choleskyGradient, choleskyTangent, denseCholesky } from '../src/index.ts'
import { asLower, countNaN, lowerFactorOf, plusMultiple, stored } from './stored-triangle.ts'

const widened = (a) => tabulate('complex128', a.rows, a.cols, (i, j) => entryAt(a, i, j))
const distance = (a, b) => oneNormOf(differenceOf(a, b)) / oneNormOf(b)

function randomHermitian(dtype, n) {
  const half = randomDense(dtype, n, n, 5)
  return plusMultiple(half, 1, adjointOf(half))
}

function hermitianOf(lower) {
  const upper = adjointOf(lower)
  return tabulate(lower.dtype, lower.rows, lower.rows, (i, j) => entryAt(i >= j ? lower : upper, i, j))
}

/** Re Σ conj(aᵢⱼ) bᵢⱼ, for compact matrices. */
const inner = (a, b) => a.data.reduce((sum, value, k) => sum + value * b.data[k], 0)

/** Runs a rule among NaN, and gives its result as a lower triangle. */
function derive(rule, l, seed, { triangle = 'lower', ...options } = {}) {
  const [factor, result] = [stored(l, triangle), stored(seed, triangle)]
  const [before, guards] = [cloneDense(factor), countNaN(result)]
  rule(factor, result, { triangle, ...options })
  expect(countNaN(result)).toBe(guards)
  expect(sameBits(factor.data, before.data)).toBe(true)
  return asLower(result, triangle)
}

test.each(ALL_DTYPES)('the rules agree with finite differences and with each other in %s', (dtype) => {
  const tolerance = 100 * roundoffOf(dtype)
  for (const n of [1, 2, 7, 32, 33, 67]) {
    const a = randomDefinite(dtype, n, n)
    const l = lowerFactorOf(a)
    const direction = randomHermitian(dtype, n)
    const weights = triangleOf(randomDense(dtype, n, n, 9), 'lower')
    const step = 1e-4
    const [ahead, behind] = [step, -step].map((t) => lowerFactorOf(plusMultiple(widened(a), t, direction)))
    const tangent = derive(choleskyTangent, l, direction)
    const gradient = derive(choleskyGradient, l, weights)
    const change = plusMultiple(widened(behind), 2 * step, tangent)
    expect(oneNormOf(differenceOf(change, ahead)) / (2 * step * oneNormOf(tangent))).toBeLessThan(1e-8 + tolerance)
    const size = Math.sqrt(inner(weights, weights) * inner(tangent, tangent))
    expect(Math.abs(inner(hermitianOf(gradient), direction) - inner(weights, tangent))).toBeLessThan(tolerance * size)
    for (const options of [{ triangle: 'upper' }, { method: 'symbolic' }]) {
      expect(distance(derive(choleskyTangent, l, direction, options), tangent)).toBeLessThan(tolerance)
      expect(distance(derive(choleskyGradient, l, weights, options), gradient)).toBeLessThan(tolerance)
    }
  }
})

test('the gradient of log det A is A⁻¹', () => {
  const a = randomDefinite('complex128', 40)
  const l = lowerFactorOf(a)
  const diagonal = (entry) => tabulate(a.dtype, 40, 40, (i, j) => [i === j ? entry(i) : 0, 0])
  const gradient = derive(
    choleskyGradient,
    l,
    diagonal((i) => 2 / entryAt(l, i, i)[0]),
  )
  expect(
    distance(
      productOf(a, hermitianOf(gradient)),
      diagonal(() => 1),
    ),
  ).toBeLessThan(1e-13)
})

test('a large matrix gives the same bits on one thread and two, and the result of the symbolic rule', () => {
  const n = 700
  const l = denseCholesky(randomDefinite('float32', n)).lower()
  const seed = randomDense('float32', n, n)
  for (const rule of [choleskyTangent, choleskyGradient]) {
    const [alone, shared, symbolic] = [{ threads: 1 }, { threads: 2 }, { method: 'symbolic' }].map((options) => {
      const result = cloneDense(seed)
      rule(l, result, options)
      return result.data
    })
    expect(sameBits(alone, shared)).toBe(true)
    expect(alone.every((value, k) => Math.abs(value - symbolic[k]) < 1e-6)).toBe(true)
  }
})

test('bad input and overflow are refused, and nothing is written', () => {
  const seed = dense([[1e300]])
  const imaginary = dense([[{ re: 1, im: 1 }]])
  for (const rule of [choleskyTangent, choleskyGradient]) {
    const codeOf = (...args) => errorOf(() => rule(...args)).code
    expect(codeOf(dense([[1e-100]]), seed)).toBe('NON_FINITE')
    expect(codeOf(dense([[1]]), dense([[Number.NaN]]))).toBe('NON_FINITE')
    expect(codeOf(dense([[0]]), seed)).toBe('INVALID_ARGUMENT')
    expect(codeOf(dense([[1]]), dense([[1, 2]]))).toBe('INVALID_ARGUMENT')
    expect(codeOf(dense([[1]]), imaginary)).toBe('INVALID_ARGUMENT')
    expect(codeOf(dense([[1]]), seed, { method: 'fast' })).toBe('INVALID_ARGUMENT')
    expect(() => rule(dense([]), dense([]))).not.toThrow()
  }
  expect(seed.data[0]).toBe(1e300)
  expect(errorOf(() => choleskyTangent(dense([[{ re: 1, im: 0 }]]), imaginary)).code).toBe('NOT_SYMMETRIC')
})
