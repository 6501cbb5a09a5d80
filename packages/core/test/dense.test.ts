import { ALL_DTYPES, entryAt, errorOf, randomDense } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { dense } from '../src/index.ts'
import { checkDense, checkedPermutation, checkFinite, copyOperand } from '../src/internal.ts'

test('rows, row order and column order give the same matrix', () => {
  const expected = { format: 'dense', dtype: 'float64', rows: 2, cols: 3, offset: 0, ld: 2 }
  const data = Float64Array.of(1, 4, 2, 5, 3, 6)
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ]
  expect(dense(rows)).toEqual({ ...expected, data })
  expect(dense({ rows: 2, cols: 3, data: rows.flat(), order: 'row' })).toEqual({ ...expected, data })
  expect(dense({ rows: 2, cols: 3, data: [...data] })).toEqual({ ...expected, data })
})

test('the dtype follows the input', () => {
  expect(dense({ rows: 1, cols: 1, data: Float32Array.of(1) }).dtype).toBe('float32')
  expect(dense([[1, { re: 2, im: 3 }]])).toMatchObject({ dtype: 'complex128', data: Float64Array.of(1, 0, 2, 3) })
  expect(dense([[1]], { dtype: 'complex64' }).data).toEqual(Float32Array.of(1, 0))
})

test.each([
  [() => dense([[1, 2], [3]]), /Row 1/],
  [() => dense([[1]], { type: 'float32' }), /no option 'type'/],
  [() => dense([[1]], 'float32'), /options must be an object/],
  [() => dense([['1']]), /Entry \(0, 0\)/],
  [() => dense([[{ re: 1, im: 1 }]], { dtype: 'float64' }), /complex entries/],
  [() => dense({ rows: 2, cols: 2, data: [1, 2, 3] }), /4 numbers/],
  [() => dense({ rows: 1, cols: 1, data: [null] }), /data\[0\]/],
  [() => dense({ rows: -1, cols: 1, data: [] }), /rows/],
  [() => dense({ rows: 1, cols: 1, data: [1], dtype: 'int8' }), /dtype/],
  [() => checkDense('a', { ...dense([[1, 2]]), ld: 2 }), /a\.data/],
  [() => checkedPermutation('p', [0, 0], 2), /0 occurs twice/],
  [() => checkedPermutation('p', [0, 1.5], 2), /p\[1\]/],
  [() => copyOperand('b', [1, 2], 'complex128', 2), /length 4/],
])('bad input %# is refused by name', (action, message) => {
  expect(errorOf(action)).toMatchObject({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) })
})

test('checkFinite reads one triangle when asked to', () => {
  const a = dense([
    [1, Number.NaN],
    [2, 3],
  ])
  expect(() => checkFinite('A', a, 'lower')).not.toThrow()
  expect(errorOf(() => checkFinite('A', a, 'upper'))).toMatchObject({ code: 'NON_FINITE' })
  expect(() => checkFinite('A', a)).toThrow(/row 0, column 1/)
})

test('an operand is copied entry for entry out of any view', () => {
  fc.assert(
    fc.property(fc.constantFrom(...ALL_DTYPES), fc.nat(50), fc.nat(4), fc.nat(3), (dtype, rows, cols, padding) => {
      const b = randomDense(dtype, rows, cols, 1, padding)
      const copy = copyOperand('b', b, 'complex128', rows)
      for (let j = 0; j < cols; j++)
        for (let i = 0; i < rows; i++) expect(entryAt(copy, i, j)).toEqual(entryAt(b, i, j))
    }),
  )
})
