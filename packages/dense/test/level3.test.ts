import { sharedArray } from '@cholla/scheduler/internal'
import {
  adjointOf as adjoint,
  cloneDense,
  differenceOf,
  oneNormOf,
  productOf,
  randomDefinite,
  randomDense,
  repeatUntilShared,
  sameBits,
  triangleOf,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { adjointOf, executionFor, multiplyAdd, multiplyTriangular, plain, solveTriangular } from '../src/internal.ts'

function shared(a) {
  const data = sharedArray(a.data.constructor, a.data.length)
  data.set(a.data)
  return { ...a, data }
}

const on = (threads) => executionFor('complex128', { threads })

test.each([
  [400, 9, 390, undefined],
  [790, 20, 3, 'lower'],
  [390, 410, 2, 'upper'],
  [5, 5, 0, 'lower'],
])('a product of %i × %i over %i terms, triangle %s', (m, n, k, triangle) => {
  const [a, b, c] = [
    randomDense('complex128', m, k, 1),
    randomDense('complex128', n, k, 2),
    randomDense('complex128', m, n, 3),
  ]
  const product = productOf(a, adjoint(b))
  const expected = differenceOf(c, triangle ? triangleOf(product, triangle) : product)
  multiplyAdd(on(1), { alpha: -1, a: plain(a), b: adjointOf(b), beta: 1, c, triangle })
  expect(oneNormOf(differenceOf(c, expected))).toBeLessThan(1e-10)
})

test.each([
  ['left', 'upper'],
  ['right', 'lower'],
  ['right', 'upper'],
])('a product and a solve on the %s with the %s triangle', (side, triangle) => {
  const t = triangleOf(randomDefinite('complex128', 390), triangle)
  const x = side === 'left' ? randomDense('complex128', 390, 3) : randomDense('complex128', 3, 390)
  const b = side === 'left' ? productOf(t, x) : productOf(x, t)
  const form = { side, triangle, operation: 'none', unit: false }
  const product = cloneDense(x)
  multiplyTriangular(on(1), t, product, form)
  expect(oneNormOf(differenceOf(product, b))).toBeLessThan(1e-9)
  solveTriangular(on(1), t, b, form)
  expect(oneNormOf(differenceOf(b, x))).toBeLessThan(1e-11)
})

test('threads give the same bits', () => {
  const t = shared(randomDefinite('complex128', 400))
  const results = (threads) => {
    const c = shared(t)
    const multiplied = multiplyAdd(on(threads), { alpha: 1, a: plain(t), b: plain(t), beta: 1, c })
    const solved = solveTriangular(on(threads), t, c, {
      side: 'right',
      triangle: 'lower',
      operation: 'adjoint',
      unit: false,
    })
    return { data: c.data, used: Math.min(multiplied, solved) }
  }
  const alone = results(1)
  const compare = () => {
    const { data, used } = results(2)
    expect(sameBits(data, alone.data)).toBe(true)
    return used
  }
  repeatUntilShared(compare, 2, 1)
})
