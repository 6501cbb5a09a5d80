import { sparse } from '@cholla/sparse'
import { describe, expect, test } from 'vitest'
import { formatMatrix, parseMatrix, type WriteOptions } from '../src/index.ts'
import { boeing, inChunks, rowsOf } from './helpers.ts'

const FORMATS = '(8I2) (8I2) (8F4.0)'
const CLEAN = boeing(
  'RSA 2 2 3 0',
  '(2I3) (2I3) (2E10.3)',
  '  1  3',
  '  4',
  '  1  2',
  '  2',
  ' 0.400E+01-0.100E-02',
  ' 0.250E+03',
)

test.each([
  ['rua 2 2 3', '1 3 4|2 1 2|5 4 6', '[[4,0],[5,6]]'],
  ['rra 1 3 2 0', '1 2 2 3|1 1|7 8', '[[7,0,8]]'],
  ['rsa 2 2 2', '1 1 3|1 2|5 6', '[[0,5],[5,6]]'],
  ['rza 2 2 1', '1 2 2|2|5', '[[0,-5],[5,0]]'],
  ['psa 2 2 1', '1 2 2|2', '[[0,1],[1,0]]'],
  ['qua 2 2 1', '1 2 2|2', '[[0,0],[1,0]]'],
  ['iua 1 1 0', '1 1', '[[0]]'],
  ['csa 2 2 1', '1 2 2|2|1 2', '[[[0,0],[1,2]],[[1,2],[0,0]]]'],
  ['cha 2 2 1', '1 2 2|2|1 2', '[[[0,0],[1,-2]],[[1,2],[0,0]]]'],
  ['rue 3 2 4 8', '1 3 5|1 2 3 2|1 2 3 4 5 6 7 8', '[[1,3,0],[2,12,6],[0,7,5]]'],
  ['rse 3 2 4 6', '1 3 5|1 2 3 2|1 2 3 4 5 6', '[[1,2,0],[2,9,5],[0,5,4]]'],
  ['rse 1 1 2 3', '1 3|1 1|1 2 4', '[[9]]'],
  ['rze 2 1 2 1', '1 3|2 1|5', '[[0,5],[-5,0]]'],
  ['che 2 1 2 3', '1 3|2 1|1 0 2 3 4 0', '[[[4,0],[2,3]],[[2,-3],[1,0]]]'],
  ['rre 2 1 3 2', '1 2 4|2 1 2|5 6', '[[0,0],[5,6]]'],
  ['pse 3 2 4 0', '1 3 5|1 2 3 2', '[[1,1,0],[1,1,1],[0,1,1]]'],
])('the type %s', async (sizes, lines, rows) => {
  expect(rowsOf(await parseMatrix(boeing(sizes, FORMATS, ...lines.split('|'))))).toEqual(JSON.parse(rows))
})

test.each<[format: string, line: string, values: number[]]>([
  ['(2D8.1)', '-1.5D+02-2.5d-01', [-150, -0.25]],
  ['(1P2E9.2)', ' 1.50E+02     25.0', [150, 2.5]],
  ['(-2P,2F6.1)', '   1.5  12.5', [150, 1250]],
  ['(2(1X,1PE8.1))', '  1.5E+02      2.5', [150, 0.25]],
  ['(2F4.2)', '12345678', [12.34, 56.78]],
  ['(2F4.1)', '12.513.5', [12.5, 13.5]],
  ['(2E9.2)', ' 1.50-100 2.50+100', [1.5e-100, 2.5e100]],
  ['(2D9.2)', ' 1.50D 02 2.50D 00', [150, 2.5]],
  ['(2es12.3e3)', '  1.500E+002   -Infinity', [150, -Infinity]],
  ['(3E25.16)', ' 1.5E+02 2.5E+00', [150, 2.5]],
  ['(2D8.1)', '-1.5D+020.0     ', [-150, 0]],
  ['(2I3)', '100-20', [100, -20]],
  ['(5I3)', '  1  2      77', [1, 2]],
])('the format %s reads %s', async (format, line, values) => {
  const a = await parseMatrix(boeing('rua 2 1 2', `(2I1)(2I1)${format}`, '13', '12', line))
  expect(rowsOf(a).flat()).toEqual(values)
})

test.each<[string, string | Buffer]>([
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['a Latin-1 title', Buffer.from(CLEAN.replace('A title', 'café'), 'latin1')],
  ['a blank title', CLEAN.replace('A title', '')],
  ['a title of numbers', CLEAN.replace('A title', '1 2 3')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['blank lines and indentation', CLEAN.replaceAll('\n', '  \n\n\t ')],
  ['tabs', CLEAN.replace(/ +/g, '\t')],
  ['lower case', CLEAN.toLowerCase()],
  ['no final newline', CLEAN.trimEnd()],
])('%s changes nothing', async (_, content) => {
  expect(rowsOf(await parseMatrix(inChunks(Buffer.from(content), 7))).flat()).toEqual([4, -1e-3, -1e-3, 250])
})

test.each<[cause: string, line: number, content: string]>([
  ['ends before the formats', 3, CLEAN.slice(0, CLEAN.indexOf('('))],
  ['the type must be', 3, CLEAN.replace('RSA', 'XSA')],
  ['must be square', 3, CLEAN.replace('2 2 3', '2 1 3')],
  ['format of the values', 4, CLEAN.replace('2E10.3', '2A10')],
  ['zero-based', 5, CLEAN.replace('  1  3', '  0  2')],
  ['pointer 3 must be 4', 6, CLEAN.replace('  4\n', '  3\n')],
  ['zero-based', 7, CLEAN.replace('  1  2', '  0  1')],
  ['out of range', 7, CLEAN.replace('  1  2', '  1  3')],
  ['line is too long', 8, CLEAN.replace('\n  2\n', '\n  2  2\n')],
  ['line is truncated', 9, CLEAN.replace('-0.100E-02', '')],
  ['ends after 2 of 3 values', 9, CLEAN.slice(0, -11)],
  ['does not fill its field', 10, CLEAN.slice(0, -2)],
  ['Without a decimal point', 10, CLEAN.replace('0.250E+03', '      250')],
  ['file is too long', 11, `${CLEAN}1\n`],
  ['both triangles', 6, boeing('rsa 2 2 2', FORMATS, '1 2 3', '2 1', '5 5')],
  ['elements hold 3', 3, boeing('rse 2 1 2 4', FORMATS, '1 3', '1 2', '1 2 3 4')],
])('a refusal names the cause: %s', async (cause, line, content) => {
  await expect(parseMatrix(content)).rejects.toMatchObject({
    code: 'PARSE',
    line,
    message: expect.stringContaining(cause),
  })
})

describe('right-hand sides', () => {
  const withB = (...[fifth, ...lines]: string[]) =>
    boeing('RUA 2 2 1', `${FORMATS} (8F4.0)`, fifth, '1 2 2', '1', '9', ...lines).replace('1   1   1', '1 1 1 1')

  test.each([
    [withB('FNX 1 0', '3 4', '7 7'), '[[3],[4]]'],
    [withB('M 2 1', '1 1 2', '2', '5'), '[[0,0],[0,5]]'],
  ])('are the member b (%#)', async (text, rows) => {
    expect(rowsOf(await parseMatrix(text)).flat()).toEqual([9, 0, 0, 0])
    expect(rowsOf(await parseMatrix(text, { member: 'b' }))).toEqual(JSON.parse(rows))
  })

  test('may be missing', () => expect(parseMatrix(CLEAN, { member: 'b' })).rejects.toThrow('no right-hand sides'))
})

describe('writing', () => {
  const a = sparse({ rows: 2, cols: 2, row: [0, 1], col: [0, 0], values: [4, -1e20], symmetry: 'symmetric' })
  const textOf = (options: WriteOptions) => Buffer.concat([...formatMatrix(a, options)]).toString()

  test('keeps to the columns of the format', () => {
    expect(textOf({ format: 'harwell-boeing', comment: 'Two\nlines' }).split('\n')).toEqual([
      `${'Two lines'.padEnd(72)}CHOLLA  `,
      '             3             1             1             1             0',
      'RSA                        2             2             2             0',
      '(40I2)          (40I2)          (3E25.16)',
      ' 1 3 3',
      ' 1 2',
      '   4.0000000000000000E+00  -1.0000000000000000E+20',
      '',
    ])
  })

  test('integers and patterns read back', async () => {
    expect(await parseMatrix(textOf({ format: 'rutherford-boeing', field: 'integer' }))).toEqual(a)
    const pattern = await parseMatrix(textOf({ format: 'rutherford-boeing', field: 'pattern' }))
    expect(pattern).toEqual({ ...a, values: Float64Array.of(1, 1) })
  })
})
