/** The worked examples of IMSL's LFCDS, LFCDH and LSADH, which give the upper triangle only. */
import { type DType, dense } from '@cholla/core'
import { cloneDense, entryAt, type Pair, tabulate } from '@cholla/testing'
import { expect, test } from 'vitest'
import { denseCholesky, pocon, podet, potrf, potri } from '../src/index.ts'

const upper = { triangle: 'upper' } as const

function hermitianExample(dtype: DType) {
  const diagonal = [2, 4, 10, 6, 9]
  const above: Pair[] = [
    [-1, 1],
    [1, 2],
    [0, 4],
    [1, 1],
  ]
  return tabulate(dtype, 5, 5, (i, j) => (i === j ? [diagonal[i], 0] : j === i + 1 ? above[i] : [0, 0]))
}

test.each(['float32', 'float64'] as const)('LFCDS in %s', (dtype) => {
  const a = dense(
    [
      [1, -3, 2],
      [-3, 10, -5],
      [2, -5, 6],
    ],
    { dtype },
  )
  const inverse = [35, 8, -5, 8, 2, -1, -5, -1, 1]
  const factor = denseCholesky(a, upper)
  expect([...factor.inverse().data]).toEqual(inverse)
  expect([
    ...factor.refine(
      a,
      dense([
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
    ).x.data,
  ]).toEqual(inverse)
  expect(1 / factor.rcond()).toBeCloseTo(18 * 48, 2) // The page says below 875.
  potrf(a, upper)
  expect(1 / pocon(a, upper)).toBeCloseTo(18 * 48, 2)
  expect(podet(a, upper)).toEqual({ mantissa: 1, exponent: 0 })
})

test.each(['complex64', 'complex128'] as const)('LFCDH in %s', (dtype) => {
  // Each row from its diagonal on, as re, im pairs.
  const printed = [
    [0.7166, 0, 0.2166, -0.2166, -0.0899, -0.03, -0.0207, 0.0622, 0.0092, -0.0046],
    [0.4332, 0, -0.0599, -0.1198, -0.0829, 0.0415, 0.0138, 0.0046],
    [0.1797, 0, 0, -0.1244, -0.0138, 0.0138],
    [0.2592, 0, -0.0288, -0.0288],
    [0.1175, 0],
  ]
  const a = hermitianExample(dtype)
  const factor = denseCholesky(a, upper)
  expect(factor.rcond()).toBeLessThan(0.075)
  expect(1 / factor.rcond()).toBeLessThan(25)
  const inPlace = cloneDense(a)
  potrf(inPlace, upper)
  potri(inPlace, upper)
  const identity = tabulate(dtype, 5, 5, (i, j) => [Number(i === j), 0])
  for (const inverse of [factor.inverse(), inPlace, factor.refine(a, identity).x]) {
    for (const [i, row] of printed.entries()) {
      for (const [k, value] of row.entries()) expect(entryAt(inverse, i, i + (k >> 1))[k % 2]).toBeCloseTo(value, 4)
    }
  }
})

test.each(['complex64', 'complex128'] as const)('LSADH in %s', (dtype) => {
  const a = hermitianExample(dtype)
  const { x, forwardError } = denseCholesky(a, upper).refine(a, [1, 5, 12, -6, 1, -16, -3, -3, 25, 16])
  for (const [k, value] of [2, 1, 3, 0, -1, -1, 0, -2, 3, 2].entries()) expect(x[k]).toBeCloseTo(value, 7)
  expect(forwardError).toBeLessThan(dtype === 'complex64' ? 1e-6 : 1e-15)
})
