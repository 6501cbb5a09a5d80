import { errorOf, randomDense, scrambled, toDense } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gallery, identity, randomSparse, sparseBuilder } from '../src/index.ts'
import { anyDType } from './arbitraries.ts'
import { checked, expectEntries, full, plus, range } from './dense-model.ts'

const N = 6
const anyIndices = fc.array(fc.integer({ min: -1, max: N - 1 }), { maxLength: 4 })

test('assembly matches a dense sum, and a refill in any order matches a fresh assembly', () => {
  const anySymmetry = fc.constantFrom('general', 'symmetric', 'hermitian')
  fc.assert(
    fc.property(anyDType, anySymmetry, fc.array(anyIndices, { maxLength: 6 }), (dtype, symmetry, mesh) => {
      const shape = { rows: N, cols: N, dtype, symmetry }
      const assemble = (builder, elements, firstSeed) => {
        const sums = range(N).map(() => range(N).map(() => [0, 0]))
        for (const [e, indices] of elements.entries()) {
          const { length } = indices
          const element = toDense(
            randomSparse({ ...shape, rows: length, cols: length, density: 1, seed: firstSeed + e }),
          )
          builder.addElement(indices, e % 2 ? element : element.data)
          for (const [k, line] of full(element).entries()) {
            for (const [l, value] of line.entries()) {
              if (indices[k] >= 0 && indices[l] >= 0)
                sums[indices[k]][indices[l]] = plus(sums[indices[k]][indices[l]], value)
            }
          }
        }
        const a = checked(() => builder.build())
        expectEntries(a, N, N, (i, j) => sums[i][j])
        return a
      }
      const builder = sparseBuilder(shape)
      const first = assemble(builder, mesh, 0)
      const target = builder.build()
      expect(first).toMatchObject({ dtype, symmetry })
      for (const elements of [mesh, mesh.toReversed(), [...mesh, ...mesh]]) {
        const fresh = assemble(sparseBuilder(shape), elements, 10)
        builder.refill()
        expect(assemble(builder, elements, 10)).toEqual(fresh)
        expect(builder.buildInto(target)).toBe(target)
        expect(target).toEqual(fresh)
        expect(assemble(sparseBuilder(scrambled(first)), elements, 10)).toEqual(fresh)
      }
      expect(first).toEqual(assemble(sparseBuilder(shape), mesh, 0))
    }),
    { numRuns: 40 },
  )
})

test('blocks and entries fill a rectangular matrix, which may grow after a build', () => {
  const builder = sparseBuilder({ rows: 2, cols: 3, dtype: 'complex128' })
  const real = randomDense('float32', 2, 2, 1, 3)
  builder.addBlock([1, 0], [2, 0], real)
  builder.build()
  builder.addEntry(0, 1, { re: 1, im: 2 })
  builder.addEntry(0, 1, 3)
  const [[a, b], [c, d]] = full(real)
  expect(full(builder.build())).toEqual([
    [d, [4, 2], c],
    [b, [0, 0], a],
  ])
})

test('an element may be Hermitian only up to rounding', () => {
  const builder = sparseBuilder({ rows: 2, cols: 2, dtype: 'complex128', symmetry: 'hermitian' })
  builder.addElement([0, 1], [1, 1e-17, 0.3, 1, 0.1 + 0.2, -1, 1, 0])
  expect([...builder.build().values]).toEqual([1, 0, 0.3, 1, 1, 0])
  expect(errorOf(() => builder.addEntry(0, 0, { re: 1, im: 1 })).code).toBe('NOT_SYMMETRIC')
})

test.each([
  [(k) => k.addElement([0, 3], [1, 1, 1, 1]), 'PATTERN_MISMATCH', /\(3, 0\) is outside/],
  [(k) => k.addEntry(2, 1, 0), 'PATTERN_MISMATCH', /\(2, 1\) is outside/],
  [(k) => k.addElement([0, 1], [1, 2, 3, 1]), 'NOT_SYMMETRIC', /\(1, 0\)/],
  [(k) => k.addElement([0, 1], [1, 1, 1, Number.NaN]), 'NON_FINITE', /NaN/],
  [(k) => k.addElement([0, 1], [1, 1, 1, '1']), 'INVALID_ARGUMENT', /values\[3\]/],
  [
    (k) =>
      k.addElement(
        [0, 1],
        [
          [1, 1],
          [1, 1],
        ],
      ),
    'INVALID_ARGUMENT',
    /4 numbers column by column/,
  ],
  [(k) => k.addElement([0], randomDense('complex64', 1, 1)), 'INVALID_ARGUMENT', /real dense/],
  [(k) => k.addElement([0, 4], [1, 1, 1, 1]), 'INVALID_ARGUMENT', /indices\[1\]/],
  [(k) => k.addBlock([0], [0, 1], [1, 1]), 'INVALID_ARGUMENT', /above the diagonal/],
  [(k) => k.addEntry(0.5, 0, 1), 'INVALID_ARGUMENT', /row must/],
  [(k) => k.addEntry(0, 0, { re: 1, im: 1 }), 'INVALID_ARGUMENT', /float64/],
  [(k) => k.buildInto(identity(4)), 'PATTERN_MISMATCH', /target differs/],
])('refusal %# loses nothing', (call, code, message) => {
  const builder = sparseBuilder(gallery('laplace2d:2'))
  builder.addElement([0, 1], [1, 2, 2, 3])
  const before = builder.build()
  expect(errorOf(() => call(builder))).toMatchObject({ code, message: expect.stringMatching(message) })
  expect(builder.build()).toEqual(before)
})

test('an overflow leaves the target as it was', () => {
  const target = identity(1, { dtype: 'float32' })
  const builder = sparseBuilder(target)
  builder.addEntry(0, 0, 1e39)
  expect(errorOf(() => builder.buildInto(target)).message).toMatch(/overflows float32/)
  expect(target.values[0]).toBe(1)
})
