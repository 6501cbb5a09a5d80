import { expect, test } from 'vitest'
import { type MpsOptions, parseMps } from '../../src/index.ts'
import { FIXED, FREE, MILLS, numbersOf, small } from './samples.ts'

const read = async (text: string, options?: MpsOptions) => numbersOf(await parseMps(text, options))

test('the fixed form has spaces in its names, and the free form says the same', async () => {
  const [fixed, free] = [await parseMps(FIXED), await parseMps(FREE)]
  expect([numbersOf(fixed), numbersOf(free)]).toEqual([MILLS, MILLS])
  expect(fixed).toMatchObject({
    name: 'TWO MILLS',
    rowNames: ['LIM 1', 'LIM 2', 'BALANCE'],
    columnNames: ['X  1', 'Y', 'Z'],
  })
  expect(free.columnNames).toEqual(['X__1', 'Y', 'Z'])
})

test.each([
  ['L', 5, 2, [3, 5]],
  ['L', 5, -2, [3, 5]],
  ['G', 5, 2, [5, 7]],
  ['G', 5, -2, [5, 7]],
  ['E', 5, 2, [5, 7]],
  ['E', 5, -2, [3, 5]],
  ['L', 5, 0, [5, 5]],
  ['E', 5, -1e30, [-Infinity, 5]],
  ['L', 1e30, 2, [-Infinity, Infinity]],
  ['G', -1e31, 1e30, [-Infinity, Infinity]],
])('an %s row with the side %d and the range %d spans %j', async (type, rhs, range, sides) => {
  expect((await read(small(type, 'RANGES', ` s r ${range} cost 9`, 'RHS', ` s r ${rhs}`))).sides).toEqual([sides])
})

test.each([
  [['UP b x 4'], [0, 4]],
  [['UP x 0'], [0, 0]],
  [['LO b x -2'], [-2, Infinity]],
  [['FX b x -3'], [-3, -3]],
  [['FR x'], [-Infinity, Infinity]],
  [['FR b x 0'], [-Infinity, Infinity]],
  [['FR x 0'], [-Infinity, Infinity]],
  [
    ['UP b x 4', 'MI b x'],
    [-Infinity, 4],
  ],
  [
    ['FX b x 4', 'PL b x'],
    [4, Infinity],
  ],
  [['UP b x -4'], [-Infinity, -4]],
  [
    ['UP b x -4', 'LO b x -9'],
    [-9, -4],
  ],
  [
    ['LO b x 0', 'UP b x -4'],
    [0, -4],
  ],
  [
    ['LO b x -1e30', 'UP b x 1E+30'],
    [-Infinity, Infinity],
  ],
  [
    ['LO b x -Inf', 'UP b x 9e29'],
    [-Infinity, 9e29],
  ],
  [['UP b x 1.5-100'], [0, 1.5e-100]],
  [['BV b x'], [0, 1]],
  [
    ['LI b x 2', 'UI b x 7'],
    [2, 7],
  ],
])('the bounds %j give %j', async (lines, bounds) => {
  expect((await read(small('L', 'BOUNDS', ...lines.map((line) => ` ${line}`)), { integers: 'relax' })).bounds).toEqual([
    bounds,
  ])
})

test.each([
  ['OBJSENSE\n    MAX', 'maximize'],
  ['OBJSENSE MAXIMIZE', 'maximize'],
  ['objsense\nmaximise', 'maximize'],
  ['OBJSENSE\n MIN', 'minimize'],
  ['*SENSE:Maximize', 'maximize'],
  ['*SENSE:Maximize\nOBJSENSE MIN', 'minimize'],
])('%j means %s', async (lines, sense) => {
  expect(await read(`${lines}\n${FREE}`)).toEqual({ ...MILLS, sense })
})

test('OBJSENSE may follow the other sections, and OBJNAME picks the objective', async () => {
  expect((await read(small('L', 'OBJSENSE', ' MAX'))).sense).toBe('maximize')
  expect(await read(FIXED.replace('ROWS', 'OBJNAME\n    UNUSED\nROWS'))).toEqual({
    ...MILLS,
    objective: [7, 0, 0],
    offset: 0,
  })
})

test('a model may lack an objective, rows or columns', async () => {
  expect(await read('ROWS\n E r\nCOLUMNS\n x r 2\nENDATA')).toMatchObject({ objective: [0], A: [[2]] })
  expect(await read('ROWS\n N c\nCOLUMNS\n x c 2\nENDATA')).toMatchObject({ objective: [2], A: [] })
  expect(await read('ROWS\n G r\nENDATA')).toMatchObject({ objective: [], A: [[]] })
})

test('the lines of a column need not be together', async () => {
  expect(await read(FREE.replace(' X__1 LIM_2 2\n', '').replace('RHS\n', ' X__1 LIM_2 2\nRHS\n'))).toEqual(MILLS)
})

test('the first of several sets is read, unless another is named', async () => {
  const text = small(
    'G',
    'RHS',
    ' a r 1',
    ' b r 2',
    ' cost 6',
    'RANGES',
    ' c r 10',
    ' d r 20',
    'BOUNDS',
    ' UP e x 3',
    ' UP f x 4',
    ' LO e x 1',
  )
  expect(await read(text)).toMatchObject({ offset: 0, sides: [[1, 11]], bounds: [[1, 3]] })
  expect(await read(text, { rhs: 'b', ranges: 'd', bounds: 'f' })).toMatchObject({
    offset: -6,
    sides: [[2, 22]],
    bounds: [[0, 4]],
  })
  await expect(read(text, { rhs: 'c' })).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining("'a', 'b'"),
  })
})

test('a relaxed column between markers is within 0 and 1 unless it has a bound', async () => {
  const text = small(
    'L',
    " M 'MARKER' 'INTORG'",
    ' y r 1',
    ' z r 1',
    ' M MARKER INTEND',
    ' w r 1',
    'BOUNDS',
    ' LO b z 2',
  )
  expect((await read(text, { integers: 'relax' })).bounds).toEqual([
    [0, Infinity],
    [0, 1],
    [2, Infinity],
    [0, Infinity],
  ])
  await expect(read(text)).rejects.toMatchObject({
    code: 'PARSE',
    line: 8,
    message: expect.stringMatching(/'y' is an integer.*'relax'/),
  })
})

test.each([
  [small('L', 'BOUNDS', ' BV b x'), 8, "'x' is an integer"],
  [small('L', 'BOUNDS', ' UI b x 3'), 8, "'x' is an integer"],
  [small('L', 'BOUNDS', ' SC b x 3'), 8, 'semi-continuous'],
  [small('L', 'BOUNDS', ' XX b x 3'), 8, 'type of a bound'],
  [small('L', 'BOUNDS', ' UP b x'), 8, 'has no value'],
  [small('L', 'BOUNDS', ' UP b y 1'), 8, "no column named 'y'"],
  [small('L', 'BOUNDS', ' LO b x 1e30'), 8, 'cannot have the bound LO'],
  [small('L', 'QUADOBJ', ' x x 1'), 7, 'quadratic'],
  [small('L', 'QCMATRIX r'), 7, 'quadratic'],
  [`${small('L')}NAME\nQMATRIX\n x x 1\nENDATA\n`, 9, 'quadratic'],
  [small('L', 'SOS', ' S1 SOS s 1'), 7, 'special ordered'],
  [small('L', " S1 s 'MARKER' 'SOSORG'"), 7, 'special ordered'],
  [small('L', 'BOUND'), 7, "no section 'BOUND'"],
  [small('L', ' y R 1'), 7, "no row named 'R'"],
  [small('L', ' y r 1,5'), 7, 'decimal point'],
  [small('L', ' y r nan'), 7, 'must be a number'],
  [small('L', ' y r 1e999'), 7, 'must be finite'],
  [small('L', ' y r 1 cost'), 7, 'one or two pairs'],
  [small('L', ' y r 1', ' x r 2', ' z r 1'), 8, "'x' has a second entry in row 'r'"],
  [small('L', ' x cost 2'), 7, "second entry in row 'cost'"],
  [small('L', 'RHS', 'RHS q 1'), 8, "no row named 'q'"],
  [small('L', 'RHS', ' s r 1 r 2'), 8, 'second value'],
  [small('E', 'RHS', ' s r 1e30'), 8, 'right-hand side of Infinity'],
  [small('L', 'NAME other'), 7, 'second model'],
  [small('L', ' y\u00a0r 1'), 7, 'no-break spaces'],
  [small('Q'), 4, 'N, E, L or G'],
  [small('L r\n G'), 5, 'already a row'],
  [`OBJSENSE\n UP\n${FREE}`, 2, 'MIN or MAX'],
  [`OBJNAME LIM_1\n${FREE}`, 8, 'no N row'],
  [FIXED.replace('Y         LIM 1', 'Y         LIM 3'), 13, "no row named 'LIM 3'"],
  ['NAME\nCOLUMNS\n', 2, 'ROWS must come before'],
  ['Maximize\n obj: x + y\n', 1, 'LP format'],
  ['%%MatrixMarket matrix array real general\n', 1, 'expected a section'],
  ['', 1, 'no model'],
])('refusal %#: at its line, with its cause', async (text, line, cause) => {
  await expect(read(text)).rejects.toMatchObject({ code: 'PARSE', line, message: expect.stringContaining(cause) })
})
