import { kernelSet } from '@cholla/kernels'
import { errorOf, randomDefinite, randomDense, sameBits } from '@cholla/testing'
import { expect, test } from 'vitest'
import { installedKernels } from './libraries.ts'

/** Large enough that every call is the library's, and that triangles are halved. */
const N = 100

const square = () => randomDefinite('float64', N)
const column = () => randomDense('float64', N, 1)
const PRODUCT = { a: 'none', b: 'adjoint', triangle: 'lower' }
const RANK = { triangle: 'lower', transposed: false }
const SOLVE = { side: 'left', triangle: 'lower', operation: 'adjoint', unit: false }

const CALLS = {
  gemm: [[square, square, square], (k, a, b, c) => k.gemm(1, a, b, 1, c, PRODUCT)],
  gemmt: [[square, square, square], (k, a, b, c) => k.gemmt(1, a, b, 1, c, PRODUCT)],
  herk: [[square, square], (k, a, c) => k.herk(1, a, 1, c, RANK)],
  syrk: [[square, square], (k, a, c) => k.syrk(1, a, 1, c, RANK)],
  gemv: [[square, column, column], (k, a, x, y) => k.gemv(1, a, x, y, 'none')],
  trsm: [[square, square], (k, t, b) => k.trsm(t, b, SOLVE)],
  potrf: [[square], (k, a) => k.potrf(a, 'lower')],
  forwardSolve: [[square, column], (k, panel, x) => k.forwardSolve(panel, x)],
  backwardSolve: [[square, column], (k, panel, x) => k.backwardSolve(panel, x)],
}

const FAULTS = {
  'a short array': (a) => ({ data: a.data.subarray(1) }),
  'an array of another type': (a) => ({ data: Float32Array.from(a.data) }),
  'a plain array': (a) => ({ data: Array.from(a.data) }),
  'a detached array': (a) => {
    const data = a.data.slice()
    structuredClone(data, { transfer: [data.buffer] })
    return { data }
  },
  'another dtype': () => ({ dtype: 'complex128' }),
  'an offset past the end': () => ({ offset: 1 }),
  'a negative offset': () => ({ offset: -1 }),
  'a fractional offset': (a) => ({ offset: 0.5, data: new Float64Array(a.data.length + 1) }),
  'an offset of NaN': () => ({ offset: Number.NaN }),
  'a short stride': () => ({ ld: N - 1 }),
  'a stride beyond 32 bits': () => ({ ld: 2 ** 32 + N }),
  'too few rows': () => ({ rows: N - 1 }),
  'fractional rows': () => ({ rows: N - 0.5 }),
  'columns of NaN': () => ({ cols: Number.NaN }),
}

test.for(Object.keys(CALLS))('%s refuses a wrong operand, and changes nothing', (kernel, context) => {
  const kernels = kernelSet('float64', installedKernels(context))
  const [makers, call] = CALLS[kernel]
  const operands = makers.map((make) => make())
  const before = operands.map(({ data }) => data.slice())
  for (const [name, fault] of Object.entries(FAULTS)) {
    for (const [position, operand] of operands.entries()) {
      const spoiled = operands.with(position, { ...operand, ...fault(operand) })
      const where = `${name} in operand ${position}`
      expect(
        errorOf(() => call(kernels, ...spoiled)),
        where,
      ).toMatchObject({ code: 'INVALID_ARGUMENT' })
      expect(
        operands.every(({ data }, k) => sameBits(data, before[k])),
        where,
      ).toBe(true)
    }
  }
  call(kernels, ...operands)
  expect(sameBits(operands.at(-1).data, before.at(-1))).toBe(false)
})

test('an array that was used and then detached is refused', (context) => {
  const kernels = kernelSet('float64', installedKernels(context))
  const a = square()
  expect(kernels.potrf(a, 'lower')).toBe(-1)
  structuredClone(a.data, { transfer: [a.data.buffer] })
  expect(errorOf(() => kernels.potrf(a, 'lower'))).toMatchObject({ code: 'INVALID_ARGUMENT' })
})

test('small blocks go to the built-in kernels, and large ones do not', (context) => {
  const base = kernelSet('float64')
  const orders = []
  const { gemm } = installedKernels(context).create({
    ...base,
    gemm(...operands) {
      orders.push(operands[1].rows)
      base.gemm(...operands)
    },
  })
  orders.length = 0
  for (const n of [4, N]) {
    const [a, c] = [randomDense('float64', n, n), randomDense('float64', n, n)]
    gemm(1, a, a, 0, c, PRODUCT)
  }
  expect(orders).toEqual([4])
})
