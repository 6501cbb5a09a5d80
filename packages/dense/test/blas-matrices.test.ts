import {
  ALL_DTYPES,
  cloneDense,
  entryAt,
  productOf,
  randomDefinite,
  randomDense,
  repeatUntilShared,
  sameBits,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import * as blas from '../src/blas/index.ts'
import {
  combination,
  expectClose,
  expectConfined,
  guarded,
  mirrored,
  OPERATIONS,
  operated,
  pairOf,
  scalar,
  TRIANGLES,
  triangular,
} from './blas-support.ts'

const SIDES = ['left', 'right']
const beside = (side, a, b) => (side === 'left' ? productOf(a, b) : productOf(b, a))
const operandFor = (side, dtype, n, width, seed) =>
  side === 'left' ? guarded(dtype, n, width, seed) : guarded(dtype, width, n, seed)

function checkTriangular(dtype, n, width, form) {
  const alpha = scalar(dtype, 0.75, -0.5)
  const { full, stored } = triangular(dtype, n, form)
  const op = operated(full, form.operation)
  const b = operandFor(form.side, dtype, n, width, 1)
  const [product, solution] = [cloneDense(b), cloneDense(b)]
  expectConfined(product, undefined, () => blas.trmm(stored, product, { ...form, alpha }))
  expectClose(product, combination([alpha, beside(form.side, op, b)]), n)
  expectConfined(solution, undefined, () => blas.trsm(stored, solution, { ...form, alpha }))
  expectClose(beside(form.side, op, solution), combination([alpha, b]), n, dtype)
}

function checkRankUpdates(dtype, n, k, mirror, triangle, operation) {
  const hermitian = mirror === 'adjoint'
  const alpha = scalar(dtype, 0.75, -0.5)
  const [weight, beta] = hermitian ? [0.75, -0.5] : [alpha, scalar(dtype, -0.5, 0.25)]
  const [a, b] = [1, 2].map((seed) => operandFor(operation === 'none' ? 'left' : 'right', dtype, n, k, seed))
  const outer = (x, y) => (operation === 'none' ? productOf(x, operated(y, mirror)) : productOf(operated(x, mirror), y))
  const { full, stored } = mirrored(dtype, n, mirror, triangle)
  const [once, twice] = [stored, cloneDense(stored)]
  const [rankK, rank2K] = hermitian ? [blas.herk, blas.her2k] : [blas.syrk, blas.syr2k]
  expectConfined(once, triangle, () => rankK(a, once, { alpha: weight, beta, triangle, operation }))
  expectClose(once, combination([weight, outer(a, a)], [beta, full]), k, dtype, triangle)
  expectConfined(twice, triangle, () => rank2K(a, b, twice, { alpha, beta, triangle, operation }))
  const second = hermitian ? { re: 0.75, im: -pairOf(alpha)[1] } : alpha
  expectClose(twice, combination([alpha, outer(a, b)], [second, outer(b, a)], [beta, full]), k, dtype, triangle)
  if (hermitian) for (let j = 0; j < n; j++) expect([entryAt(once, j, j)[1], entryAt(twice, j, j)[1]]).toEqual([0, 0])
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const [alpha, beta] = [scalar(dtype, 0.75, -0.5), scalar(dtype, -0.5, 0.25)]

  test.each([
    [0, 2, 3],
    [3, 2, 0],
    [385, 3, 2],
    [2, 384, 3],
    [5, 3, 385],
  ])('gemm of %i × %i over %i terms', (m, n, k) => {
    for (const operationA of OPERATIONS) {
      for (const operationB of OPERATIONS) {
        const [a, b, c] = [guarded(dtype, m, k, 1), guarded(dtype, k, n, 2), guarded(dtype, m, n, 3)]
        const expected = combination([alpha, productOf(a, b)], [beta, c])
        const options = { alpha, beta, operationA, operationB }
        expectConfined(c, undefined, () => blas.gemm(operated(a, operationA), operated(b, operationB), c, options))
        expectClose(c, expected, k)
      }
    }
  })

  test.each([0, 1, 33])('Hermitian and symmetric products of order %i', (n) => {
    for (const triangle of TRIANGLES) {
      for (const [mirror, multiply] of Object.entries({ adjoint: blas.hemm, transpose: blas.symm })) {
        const { full, stored } = mirrored(dtype, n, mirror, triangle)
        for (const side of SIDES) {
          const [b, c] = [1, 2].map((seed) => operandFor(side, dtype, n, 5, seed))
          const expected = combination([alpha, beside(side, full, b)], [beta, c])
          expectConfined(c, undefined, () => multiply(stored, b, c, { alpha, beta, side, triangle }))
          expectClose(c, expected, n)
        }
        for (const operation of ['none', mirror]) checkRankUpdates(dtype, n, 6, mirror, triangle, operation)
      }
    }
  })

  test('trmm and trsm in every form', () => {
    const orders = [2, 0, 9, 1, 48]
    let count = 0
    for (const side of SIDES) {
      for (const triangle of TRIANGLES) {
        for (const operation of OPERATIONS) {
          for (const unit of [true, false]) {
            for (const n of [unit ? 49 : 50, orders[count++ % 5]])
              checkTriangular(dtype, n, 3, { side, triangle, operation, unit })
          }
        }
      }
    }
  })

  test.each(['simd', 'reference'])('β = 0 ignores C and α = 0 ignores A, with the %s kernels', (kernels) => {
    const a = randomDefinite(dtype, 4)
    const poisoned = () => ({ ...a, data: a.data.map(() => Number.NaN) })
    const first = (c) => blas.subview(c, { cols: 0 })
    const calls = [
      ...[blas.gemm, blas.hemm, blas.symm, blas.her2k, blas.syr2k].map((f) => (x, c, options) => f(x, x, c, options)),
      ...[blas.gemv, blas.hemv, blas.symv].map((f) => (x, c, options) => f(x, first(x), first(c), options)),
      blas.herk,
      blas.syrk,
    ]
    for (const call of calls) {
      const [c, clean, zeroed] = [poisoned(), cloneDense(a), poisoned()]
      call(a, c, { beta: { re: 0, im: 0 }, kernels })
      call(a, clean, { kernels })
      expectClose(first(c), first(clean), 0)
      call(poisoned(), zeroed, { alpha: 0, kernels })
      expect(blas.nrm2(first(zeroed))).toBe(0)
    }
    for (const routine of [blas.trmm, blas.trsm]) {
      const b = poisoned()
      routine(poisoned(), b, { alpha: 0, kernels })
      expect(blas.lange(b)).toBe(0)
    }
  })
})

test.each([
  ['float32', 384, 2, 'left', 'lower', 'none', true],
  ['complex64', 385, 2, 'right', 'lower', 'adjoint', true],
  ['float64', 385, 2, 'left', 'lower', 'transpose', false],
  ['complex128', 9, 770, 'right', 'upper', 'transpose', false],
])('%s trmm and trsm of order %i on %i vectors', (dtype, n, width, side, triangle, operation, unit) => {
  checkTriangular(dtype, n, width, { side, triangle, operation, unit })
})

test('rank updates across tile edges', () => {
  checkRankUpdates('complex64', 385, 2, 'adjoint', 'upper', 'adjoint')
  checkRankUpdates('complex128', 5, 385, 'transpose', 'lower', 'none')
})

/** The built-in kernels, with a count of the products that this thread makes. Helpers make the rest. */
let productsHere = 0
const counting = {
  name: 'counting',
  module: `data:text/javascript,const pass = (kernel) => (...operands) => kernel(...operands);
    export default { name: 'counting', create: (b) => ({ gemm: pass(b.gemm), gemmt: pass(b.gemmt), syrk: pass(b.syrk) }) }`,
  create: (base) => ({ gemm: counted(base.gemm), gemmt: counted(base.gemmt), syrk: counted(base.syrk) }),
}

function counted(kernel) {
  return (...operands) => {
    productsHere++
    kernel(...operands)
  }
}

describe('threads work on ordinary arrays and give the same bits', () => {
  const [a, b] = [randomDefinite('float32', 601, 1, 1), randomDense('float32', 601, 601, 2, 2)]
  test.each([
    ['gemm', blas.gemm, [a, b], { beta: 0.5, operationB: 'adjoint' }],
    ['symm', blas.symm, [a, b], { side: 'right' }],
    ['syrk', blas.syrk, [a], { triangle: 'upper' }],
    ['syr2k', blas.syr2k, [a, b], { beta: 2 }],
    ['trmm', blas.trmm, [a], { alpha: 3, unit: true }],
    ['trsm', blas.trsm, [a], { side: 'right', triangle: 'upper' }],
  ])('%s', (_, routine, inputs, options) => {
    const run = (threads) => {
      const c = cloneDense(b)
      productsHere = 0
      routine(...inputs, c, { ...options, threads, kernels: counting })
      return { data: c.data, products: productsHere }
    }
    const alone = run(1)
    const compare = () => {
      const { data, products } = run(2)
      expect(sameBits(data, alone.data)).toBe(true)
      return products < alone.products ? 2 : 1
    }
    repeatUntilShared(compare, 2, 1)
  })
})
