import { errorOf, randomDense, scrambled } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  add,
  adjoint,
  gallery,
  identity,
  randomSparse,
  scale,
  solveTriangular,
  sparse,
  transpose,
  tril,
  triu,
} from '../src/index.ts'
import { anyDType } from './arbitraries.ts'
import { expectEntries, full, isComplex, times, total } from './dense-model.ts'

const OPERATIONS = { none: (t) => t, transpose, adjoint }

test('every form of the solve leaves a small residual', () => {
  const anyOptions = fc.record({
    triangle: fc.constantFrom('lower', 'upper'),
    operation: fc.constantFrom(...Object.keys(OPERATIONS)),
    unit: fc.boolean(),
  })
  fc.assert(
    fc.property(anyDType, anyDType, fc.nat(7), fc.nat(), anyOptions, (dtype, ofB, n, seed, options) => {
      const random = scale(randomSparse({ rows: n, cols: n, density: 0.6, dtype, seed }), 0.4)
      const strict = options.triangle === 'lower' ? tril(random, -1) : triu(random, 1)
      const t = add(strict, identity(n, { dtype }), { beta: isComplex(strict) ? { re: 1, im: 2 } : -2 })
      const b = randomDense(ofB, n, 2, seed, 1)
      const x = solveTriangular(scrambled(t, seed), b, options)
      const m = full(OPERATIONS[options.operation](options.unit ? add(strict, identity(n)) : t))
      const [solved, wanted] = [full(x), full(b)]
      // x is wrong by the residual, near enough, since the matrix is well conditioned.
      expectEntries(x, n, 2, (i, j) => {
        const [re, im] = total(n, (k) => times(m[i][k], solved[k][j]))
        return [solved[i][j][0] + re - wanted[i][j][0], solved[i][j][1] + im - wanted[i][j][1]]
      })
      expect(solveTriangular(t, b, { ...options, triangle: undefined })).toEqual(x)
    }),
    { numRuns: 200 },
  )
})

const lower = (values, dtype) => sparse({ rows: 2, cols: 2, row: [0, 1, 0, 1], col: [0, 0, 1, 1], values, dtype })

test('a vector gives a vector, and a stored zero may lie in the other triangle', () => {
  expect(solveTriangular(lower([2, 1, 0, 4], 'float32'), [2, 9])).toEqual(Float32Array.of(1, 2))
})

test.each([1e300, 1e-300])('a complex pivot of size %d divides without overflow', (size) => {
  const t = scale(identity(1), { re: size, im: size })
  expect([...solveTriangular(t, [2 * size, 0])]).toEqual([1, -1])
})

test.each([
  [() => solveTriangular(lower([1, 1, 0, 0]), [1, 1]), { code: 'SINGULAR', index: 1 }],
  [() => solveTriangular(tril(lower([1, 1, 0, 1]), -1), [1, 1]), { code: 'SINGULAR', index: 0 }],
  [
    () => solveTriangular(lower([1, 1, 0, 1]), [1, 1], { triangle: 'upper' }),
    { message: expect.stringContaining('(1, 0)') },
  ],
  [() => solveTriangular(gallery('laplace2d:2'), [1, 1, 1, 1]), { message: expect.stringContaining('tril or triu') }],
  [() => solveTriangular(lower([1e-30, 0, 0, 1], 'float32'), [1e30, 1]), { code: 'NON_FINITE' }],
  [() => solveTriangular(identity(1), [Number.NaN]), { message: expect.stringContaining('b holds NaN') }],
  [() => solveTriangular(identity(1), [1], { transpose: true }), { code: 'INVALID_ARGUMENT' }],
  [() => solveTriangular(randomSparse({ rows: 1, cols: 2, density: 1 }), [1]), { code: 'INVALID_ARGUMENT' }],
])('refusal %#', (call, error) => {
  expect(errorOf(call)).toMatchObject(error)
})
