import { kernelSet } from '@cholla/kernels'
import { conformanceCases } from '@cholla/kernels/conformance'
import { ALL_DTYPES, cloneDense, randomDefinite, randomDense, roundoffOf, setEntry } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nativeKernels } from '../src/index.ts'
import { installedKernels, standIn } from './libraries.ts'

const seed = Number(process.env.CHOLLA_SEED ?? 0)

test.for(ALL_DTYPES)('the native kernels conform in %s', (dtype, context) => {
  const kernels = kernelSet(dtype, installedKernels(context))
  for (const { name, run } of conformanceCases(kernels, { seed })) expect(run, name).not.toThrow()
})

const operation = fc.constantFrom('none', 'transpose', 'adjoint')
const triangle = fc.constantFrom('lower', 'upper')
const size = fc.integer({ min: 40, max: 150 })
const draws = fc.record({
  dtype: fc.constantFrom(...ALL_DTYPES),
  m: size,
  n: size,
  a: operation,
  b: operation,
  triangle,
  side: fc.constantFrom('left', 'right'),
  flag: fc.boolean(),
})

const shaped = (dtype, rows, cols, op) => randomDense(dtype, ...(op === 'none' ? [rows, cols] : [cols, rows]), 2, 1)

/** Each gives an output and the call that overwrites it. */
const CALLS = {
  gemmt({ dtype, m, n, a, b, triangle, flag }) {
    const [left, right] = [shaped(dtype, m, n, a), shaped(dtype, n, m, b)]
    return [shaped(dtype, m, m, 'none'), (k, c) => k.gemmt(-0.5, left, right, flag ? 0 : 2, c, { a, b, triangle })]
  },
  trsm({ dtype, m, n, a, triangle, side, flag }) {
    const order = side === 'left' ? m : n
    const t = randomDense(dtype, order, order, 3, 2)
    for (let k = 0; k < t.data.length; k++) t.data[k] /= order
    for (let j = 0; j < order; j++) setEntry(t, j, j, [2, 1])
    return [shaped(dtype, m, n, 'none'), (k, c) => k.trsm(t, c, { side, triangle, operation: a, unit: flag })]
  },
  potrf: ({ dtype, m, triangle }) => [randomDefinite(dtype, m, 1, 1), (k, c) => expect(k.potrf(c, triangle)).toBe(-1)],
}

function expectAgreement(choice, kernel) {
  const agrees = (draw) => {
    const [found, call] = CALLS[kernel](draw)
    const expected = cloneDense(found)
    call(kernelSet(draw.dtype, choice), found)
    call(kernelSet(draw.dtype, 'simd'), expected)
    const tolerance = 2000 * roundoffOf(draw.dtype)
    return expected.data.every(
      (value, k) => Object.is(value, found.data[k]) || Math.abs(value - found.data[k]) < tolerance,
    )
  }
  fc.assert(fc.property(draws, agrees))
}

test.for(Object.keys(CALLS))('%s agrees with the built-in kernel at sizes that are halved', (kernel, context) => {
  expectAgreement(installedKernels(context), kernel)
})

test('potrf needs no LAPACK', (context) => {
  expectAgreement(nativeKernels({ library: standIn(context, 'PLAIN') }), 'potrf')
})

test.for(['with', 'without'])('potrf %s LAPACK gives the first pivot that is not positive', (lapack, context) => {
  const choice = lapack === 'with' ? installedKernels(context) : nativeKernels({ library: standIn(context, 'PLAIN') })
  const pivot = fc.constantFrom(0, -1, Number.NaN, Number.NEGATIVE_INFINITY)
  const finds = ({ dtype, m, triangle, flag }, place, value) => {
    const a = randomDefinite(dtype, m)
    const bad = place % m
    setEntry(a, m - 1, m - 1, [-1, 0])
    if (flag && bad > 0) setEntry(a, ...(triangle === 'lower' ? [bad, 0] : [0, bad]), [Number.NaN, 0])
    else setEntry(a, bad, bad, [value, 0])
    expect(kernelSet(dtype, choice).potrf(a, triangle)).toBe(bad)
  }
  fc.assert(fc.property(draws, fc.nat(), pivot, finds))
})
