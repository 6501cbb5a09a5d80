import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { beforeEach, expect, test } from 'vitest'
import { at, cholla, json, MAIN, run } from './command.ts'

/** Hillier and Lieberman's Wyndor Glass: the optimum is 36 at (2, 6), and the shadow prices are 0, 1.5 and 1. */
const WYNDOR = `NAME WYNDOR
OBJSENSE MAX
ROWS
 N profit
 L plant1
 L plant2
 L plant3
COLUMNS
 doors profit 3 plant1 1
 doors plant3 3
 w["a",1] profit 5 plant2 2
 w["a",1] plant3 2
RHS
 hours plant1 4 plant2 12
 hours plant3 18
 short plant1 4 plant3 -1
ENDATA
`

beforeEach(() => {
  writeFileSync(at('glass.mps'), WYNDOR)
  writeFileSync(at('open.mps'), WYNDOR.replaceAll(' L ', ' G '))
  writeFileSync(at('whole.mps'), WYNDOR.replace('ENDATA', 'BOUNDS\n UI b doors 1.5\nENDATA'))
  writeFileSync(at('cut.mps'), WYNDOR.replace('ENDATA\n', ''))
})

test('prints a row for each iteration on standard error, and a summary', async () => {
  const { status, stdout, stderr } = await cholla('lp glass.mps --no-presolve')
  expect(status).toBe(0)
  expect(stdout).toMatch(/WYNDOR.*3 rows, 2 columns, 4 entries.*Status +optimal.*Objective +(36|35\.99999)/s)
  const [heading, ...rows] = stderr.trimEnd().split('\n')
  const { log } = await json('lp glass.mps --no-presolve')
  expect(heading).toMatch(/^Iter +Objective/)
  expect(rows.map((row) => Number.parseInt(row, 10))).toEqual(log.map((row: { iteration: number }) => row.iteration))
  expect(Number(rows.at(-1)?.trim().split(/ +/)[1])).toBeCloseTo(36, 5)
  expect((await cholla('lp glass.mps --quiet')).stderr).toBe('')
})

test('writes values and duals by name', async () => {
  expect(await json('lp glass.mps -o x.csv')).toMatchObject({ model: { rows: 3, sense: 'maximize' }, output: 'x.csv' })
  const text = readFileSync(at('x.csv'), 'utf8')
  const rounded = text.replace(/(?<=,)-?[\d.]+(e[+-]\d+)?(?=[,\n])/g, (value) =>
    String(Number(Number(value).toFixed(4))),
  )
  expect(rounded.split('\n')).toEqual([
    'kind,name,value,dual',
    'column,doors,2,0',
    'column,"w[""a"",1]",6,0',
    'row,plant1,2,0',
    'row,plant2,12,1.5',
    'row,plant3,18,1',
    '',
  ])
  expect((await cholla('lp glass.mps -o -')).stdout).toBe(text)
})

test('the flags reach the solver', async () => {
  const base = 'lp glass.mps --no-presolve --threads 1'
  for (const method of ['normal-equations', 'augmented-system']) {
    const report = await json(`${base} --method ${method} --precision mixed --correctors 0 --kernels reference`)
    expect(report).toMatchObject({ status: 'optimal', method, objective: expect.closeTo(36, 5) })
    expect(report.log).toContainEqual(expect.objectContaining({ precision: 'single' }))
  }
  expect((await json(`${base} --tolerance 1e-2`)).iterations).toBeLessThan((await json(base)).iterations)
  expect((await json('lp whole.mps --relax')).objective).toBeCloseTo(34.5, 5)
})

test.each([
  ['glass.mps --rhs short', 'infeasible'],
  ['open.mps', 'unbounded'],
  ['glass.mps --no-presolve --max-iterations 1', 'stalled'],
])('cholla lp %s is %s, exits with 1 and writes no file', async (line, status) => {
  expect(await cholla(`lp ${line} -o x.csv`)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(`Status +${status}`),
  })
  expect(existsSync(at('x.csv'))).toBe(false)
  expect(await cholla(`lp ${line} -q -o -`)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(status) })
})

test.each([
  ['whole.mps', 'set --relax'],
  ['cut.mps', 'Line 16: the file is truncated'],
  ['none.mps', 'no such file'],
  ['glass.mps --max-entries 3', 'raise --max-entries'],
  ['glass.mps --tolerance 0', 'between 0 and 1'],
  ['glass.mps -o glass.mps', 'it is an input'],
])('cholla lp %s exits with 2 and one line', async (line, reason) => {
  const { status, stdout, stderr } = await cholla(`lp ${line}`)
  expect([status, stdout]).toEqual([2, ''])
  expect(stderr).toMatch(/^cholla: .*\n$/)
  expect(stderr).toContain(reason)
})

test('the built command reads gzip from standard input', () => {
  writeFileSync(at('packed'), gzipSync(WYNDOR))
  const { stdout } = run('sh', ['-c', `'${process.execPath}' '${MAIN}' lp - --json < packed`])
  expect(JSON.parse(stdout).objective).toBeCloseTo(36, 5)
})
