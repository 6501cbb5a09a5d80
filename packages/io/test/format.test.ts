import { dense, type Matrix } from '@cholla/core'
import { sparse } from '@cholla/sparse'
import { ALL_DTYPES, errorOf, randomDense } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatMatrix, parseMatrix, type WriteOptions } from '../src/index.ts'
import { file, rowsOf } from './helpers.ts'

const textOf = (a: Matrix, options?: WriteOptions) => Buffer.concat([...formatMatrix(a, options)]).toString()

const LOWER = sparse({ rows: 2, cols: 2, row: [0, 1], col: [0, 0], values: [0.1, -2], symmetry: 'symmetric' })

test.each([
  ['matrix coordinate real general', '2 3 2|2 1 0.1|1 3 -0'],
  ['matrix coordinate integer symmetric', '2 2 2|1 1 1000000000000000000000|2 1 -3'],
  ['matrix coordinate pattern symmetric', '2 2 1|2 1'],
  ['matrix coordinate real skew-symmetric', '3 3 2|2 1 4|3 2 5e-324'],
  ['matrix coordinate complex hermitian', '2 2 2|1 1 1 0|2 1 2 3'],
  ['matrix coordinate complex symmetric', '2 2 2|1 1 1 1|2 1 2 3'],
  ['matrix array real general', '2 2|NaN|-Infinity|1e+21|4'],
  ['matrix array integer symmetric', '2 2|1|2|3'],
  ['matrix array complex skew-symmetric', '2 2|1 2'],
  ['matrix array complex hermitian', '2 2|1 0|2 3|4 0'],
])('%s is written as it was read', async (kind, lines) => {
  const text = file(kind, ...lines.split('|'))
  const [, , field, symmetry] = kind.split(' ')
  expect(textOf(await parseMatrix(text), { field, symmetry } as WriteOptions)).toBe(text)
})

test('a symmetric matrix is written as a triangle, or whole on request', () => {
  expect(textOf(LOWER)).toBe(file('matrix coordinate real symmetric', '2 2 2', '1 1 0.1', '2 1 -2'))
  const whole = file('matrix coordinate real general', '2 2 3', '1 1 0.1', '2 1 -2', '1 2 -2')
  expect(textOf(LOWER, { symmetry: 'general' })).toBe(whole)
})

test.each(ALL_DTYPES)('any %s values come back exactly', async (dtype) => {
  const width = dtype.startsWith('complex') ? 2 : 1
  const entry = fc.tuple(fc.nat(4), fc.nat(4), fc.double(), fc.double())
  const property = fc.asyncProperty(fc.array(entry), fc.boolean(), async (entries, lower) => {
    const values = entries.flatMap((numbers) => numbers.slice(2, 2 + width))
    const row = entries.map(([i, j]) => (lower ? Math.max(i, j) : i))
    const col = entries.map(([i, j]) => (lower ? Math.min(i, j) : j))
    for (const a of [
      sparse({ rows: 5, cols: 5, row, col, values, dtype, symmetry: lower ? 'symmetric' : 'general' }),
      dense({ rows: entries.length, cols: 1, data: values, dtype }),
    ]) {
      expect(await parseMatrix(formatMatrix(a), { dtype })).toEqual(a)
      if (a.format === 'csc')
        expect(await parseMatrix(formatMatrix(a, { format: 'rutherford-boeing' }), { dtype })).toEqual(a)
      else if (a.rows > 0) expect(await parseMatrix(formatMatrix(a, { format: 'table' }), { dtype })).toEqual(a)
    }
  })
  await fc.assert(property, { numRuns: 50 })
})

test('a view is written without its padding', async () => {
  const a = randomDense('complex128', 3, 2, 1, 2)
  expect(rowsOf(await parseMatrix(formatMatrix(a)))).toEqual(rowsOf(a))
})

test('a comment cannot become data', async () => {
  const comment = 'one\n1 1 1\r2 2 2\r\n\u20283 3 3\u00854\f5\0'
  const lines = ['% one', '% 1 1 1', '% 2 2 2', '%', '% 3 3 3', '% 4', '% 5', '%', '2 2 2']
  expect(textOf(LOWER, { comment }).split('\n').slice(1, 10)).toEqual(lines)
  const piece = fc.oneof(
    fc.string({ unit: 'binary-ascii', maxLength: 3 }),
    fc.constantFrom(
      '\n',
      '\r',
      '1 1 1',
      '1,2',
      'N/A',
      '"',
      'é',
      'rua 1 1 1',
      '%%MatrixMarket',
      'MATLAB 5',
      'BZh91AY&SY',
    ),
  )
  const format = fc.constantFrom('matrix-market', 'rutherford-boeing', 'harwell-boeing', 'table')
  const property = fc.asyncProperty(fc.array(piece), format, async (pieces, format) => {
    const text = formatMatrix(LOWER, { comment: pieces.join(''), format })
    expect(rowsOf(await parseMatrix(text))).toEqual(rowsOf(LOWER))
  })
  await fc.assert(property, { numRuns: 300 })
})

test.each<[string, unknown, unknown]>([
  ['NOT_SYMMETRIC', randomDense('float64', 2, 2), { symmetry: 'symmetric' }],
  ['NOT_SYMMETRIC', { ...LOWER, symmetry: 'general' }, { symmetry: 'symmetric' }],
  ['NOT_SYMMETRIC', LOWER, { symmetry: 'skew-symmetric' }],
  ['NOT_SYMMETRIC', dense([[{ re: 1, im: 1 }]]), { symmetry: 'hermitian' }],
  ['INVALID_ARGUMENT', dense([[1, 2]]), { symmetry: 'symmetric' }],
  ['INVALID_ARGUMENT', LOWER, { field: 'integer' }],
  ['INVALID_ARGUMENT', dense([[{ re: 1, im: 1 }]]), { field: 'real' }],
  ['INVALID_ARGUMENT', dense([[1]]), { field: 'pattern' }],
  ['INVALID_ARGUMENT', LOWER, { comment: 1 }],
  ['INVALID_ARGUMENT', LOWER, { title: 'A' }],
  ['INVALID_ARGUMENT', LOWER, { delimiter: ',' }],
  ['INVALID_ARGUMENT', LOWER, { format: 'table', symmetry: 'symmetric' }],
  ['INVALID_ARGUMENT', LOWER, { format: 'table', field: 'pattern' }],
  ['INVALID_ARGUMENT', dense([]), { format: 'table' }],
  ['INVALID_ARGUMENT', [1, 2], {}],
])('what would lose data or is malformed gets %s (%#)', (code, a, options) => {
  expect(errorOf(() => formatMatrix(a as Matrix, options as WriteOptions))).toMatchObject({ code })
})
