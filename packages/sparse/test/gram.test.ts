import {
  ALL_DTYPES,
  adjointOf,
  differenceOf,
  entryAt,
  errorOf,
  oneNormOf,
  productOf,
  randomSparse,
  roundoffOf,
  scrambled,
  tabulate,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gramBuilder } from '../src/index.ts'

test.each(ALL_DTYPES)('A D Aᴴ has one pattern for all weights, with its whole diagonal: %s', (dtype) => {
  fc.assert(
    fc.property(
      fc.nat(12),
      fc.array(fc.integer({ min: -3, max: 3 }), { maxLength: 15 }),
      fc.nat(),
      (rows, weights, seed) => {
        const a = randomSparse(dtype, rows, weights.length, seed % 4, seed)
        const builder = gramBuilder(scrambled(a))
        const [gram, full] = [builder.build(weights), toDense(a)]
        const weighted = tabulate(dtype, rows, a.cols, (i, j) => entryAt(full, i, j).map((part) => weights[j] * part))
        expect(oneNormOf(differenceOf(toDense(gram), productOf(weighted, adjointOf(full))))).toBeLessThan(
          300 * roundoffOf(dtype),
        )
        expect(builder.build().rowIndex).toEqual(gram.rowIndex)
        for (let j = 0; j < rows; j++) expect(gram.rowIndex[gram.colPtr[j]]).toBe(j)
      },
    ),
  )
})

test('weights are checked', () => {
  const builder = gramBuilder(randomSparse('float64', 2, 2, 2))
  expect([[1], [1, Number.NaN]].map((weights) => errorOf(() => builder.build(weights)).code)).toEqual([
    'INVALID_ARGUMENT',
    'NON_FINITE',
  ])
})
