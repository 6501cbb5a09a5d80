import { ALL_DTYPES } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { conformanceCases } from '../src/conformance.ts'
import { kernelSet } from '../src/index.ts'

const seed = Number(process.env.CHOLLA_SEED ?? 0)

describe.each(['simd', 'reference'])('the %s kernels', (choice) => {
  test.each(ALL_DTYPES)('conform in %s', (dtype) => {
    const kernels = kernelSet(dtype, choice)
    expect(kernels).toMatchObject({ name: choice, dtype })
    for (const { name, run } of conformanceCases(kernels, { seed })) expect(run, name).not.toThrow()
  })
})

const faults = {
  'gemm none adjoint': (base) => ({
    gemm: (alpha, a, b, beta, c) => base.gemm(alpha, a, b, beta, c, { a: 'none', b: 'transpose' }),
  }),
  'gemm none none': (base) => ({
    gemm(alpha, a, b, beta, c, form) {
      base.gemm(alpha, a, b, beta, c, form)
      c.data[2 * c.offset - 1] = 0
    },
  }),
  'herk lower': (base) => ({
    herk: (alpha, a, beta, c) => base.gemm(alpha, a, a, beta, c, { a: 'none', b: 'adjoint' }),
  }),
  'potrf lower': (base) => ({ potrf: (a, triangle) => Math.min(-1, base.potrf(a, triangle)) }),
  forwardSolve: (base) => ({
    forwardSolve(panel, x) {
      base.forwardSolve(panel, x)
      if (x.rows > 0) x.data[2 * x.offset] = Math.fround(x.data[2 * x.offset])
    },
  }),
  extendAdd: (base) => ({
    extendAdd(source, target, placement) {
      base.extendAdd(source, target, placement)
      if (source.rows * source.cols > 0) source.data[2 * source.offset] = 0
    },
  }),
}

test.each(Object.entries(faults))('the suite catches a faulty %s', (name, create) => {
  const cases = conformanceCases(kernelSet('complex128', { name: 'faulty', create }))
  expect(cases.find((found) => found.name === name).run).toThrow(/should|outside/)
})

const KERNELS = Object.entries(kernelSet('float32')).filter(([, value]) => typeof value === 'function')

test.each(KERNELS)('the suite catches a %s that gives up near the largest size', (kernel, right) => {
  const lazy = (...operands) => (operands.some((operand) => operand?.cols > 360) ? -1 : right(...operands))
  const cases = conformanceCases(kernelSet('float32', { name: 'lazy', create: () => ({ [kernel]: lazy }) }), { seed })
  const largest = cases.filter(({ name }) => name.startsWith(`${kernel} `) && name.endsWith('largest size'))
  expect(largest).not.toEqual([])
  for (const { run } of largest) expect(run).toThrow(/should/)
})

test.each([0.5, Number.NaN, '1'])('the seed %s is refused', (seed) => {
  expect(() => conformanceCases(kernelSet('float64'), { seed })).toThrow(/seed must be a whole number/)
})
