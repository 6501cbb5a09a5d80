import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { at, cholla, json, MAIN, onTerminal, save } from './command.ts'

const numbersOf = (name: string) => readFileSync(at(name), 'utf8').trim().split(/\s+/).map(Number)
const closeTo = (values: number[], digits = 12) => values.map((value) => expect.closeTo(value, digits))
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const DEFINITE = 'coordinate real symmetric|2 2 3|1 1 4|2 1 1|2 2 3'

// Each b is A times (1, 2).
test.each([
  ['cholesky', DEFINITE, '6 7'],
  ['ldl', 'coordinate real symmetric|2 2 3|1 1 4|2 1 1|2 2 -3', '6 -5'],
  ['lu', 'coordinate real general|2 2 4|1 1 4|2 1 1|1 2 2|2 2 3', '8 7'],
  ['lu', 'coordinate real general|2 2 3|1 1 4|2 1 1|2 2 3', '4 7'],
  ['cholesky', 'array real general|2 2|4|1|1|3', '6 7'],
  ['ldl', 'array real general|2 2|0|1|1|0', '2 1'],
  ['lu', 'array real general|2 2|4|1|2|3', '8 7'],
])('factor picks %s for %s, and the file solves with and without A', async (method, a, b) => {
  save('A.mtx', a)
  writeFileSync(at('b.txt'), b)
  const made = await json('factor A.mtx -o F')
  expect(made).toMatchObject({ method, warnings: [], output: 'F', fileBytes: statSync(at('F')).size })
  const checked = await json('solve --factor F A.mtx b.txt -o x.txt')
  expect(checked).toMatchObject({ method, factor: 'F', warnings: [], backwardError: expect.closeTo(0, 14) })
  expect(checked.milliseconds).not.toHaveProperty('factor')
  const alone = await json('solve --factor F b.txt -o y.txt')
  expect(alone).toMatchObject({ method, backwardError: null, rcond: expect.closeTo(made.rcond, 12), warnings: [] })
  for (const name of ['x.txt', 'y.txt']) expect(numbersOf(name)).toEqual(closeTo([1, 2]))
})

test('any method, dtype and ordering gives a file that solves', async () => {
  const choices = fc.tuple(
    fc.constantFrom('cholesky', 'ldl', 'lu', 'analysis'),
    fc.constantFrom('float32', 'float64', 'complex64', 'complex128'),
    fc.constantFrom('auto', 'rcm', 'nested-dissection'),
    fc.integer({ min: 2, max: 9 }),
  )
  const property = fc.asyncProperty(choices, async ([method, dtype, ordering, k]) => {
    const matrix = `laplace2d:${k} --dtype ${dtype}`
    expect(await json(`factor ${matrix} --method ${method} --ordering ${ordering} -o F`)).toMatchObject({ method })
    const report = await json(`solve --factor F ${matrix}`)
    expect(report).toMatchObject({ method: method === 'analysis' ? 'cholesky' : method, warnings: [] })
    expect(report.forwardError).toBeLessThan(/32|x64/.test(dtype) ? 1e-4 : 1e-12)
    if (method === 'analysis' && ordering !== 'auto') expect(report.ordering).toBe(ordering)
  })
  await fc.assert(property, { numRuns: 20 })
})

test('a complex symmetric matrix gets LDLᵀ, and a triangle stands for a Hermitian one', async () => {
  save('C.mtx', 'coordinate complex symmetric|2 2 3|1 1 4 1|2 1 1 2|2 2 3 0')
  save('T.mtx', 'coordinate real general|2 2 3|1 1 4|1 2 1|2 2 3')
  for (const [matrix, method] of [
    ['C.mtx', 'ldl'],
    ['T.mtx --triangle upper', 'cholesky'],
  ]) {
    expect(await json(`factor ${matrix} -o F`)).toMatchObject({ method })
    expect(await json(`solve --factor F ${matrix}`)).toMatchObject({
      stage: 'direct',
      forwardError: expect.closeTo(0, 12),
    })
  }
})

test('a factor alone takes a b of another dtype, or of one entry, and says that x is not checked', async () => {
  save('A.mtx', DEFINITE)
  save('b.mtx', 'array complex general|2 1|6 4|7 1')
  await cholla('factor A.mtx --dtype float32 -o F')
  expect((await cholla('solve --factor F b.mtx -o x.mtx')).stdout).toMatch(/Backward error +unknown .*without A/)
  const entries = readFileSync(at('x.mtx'), 'utf8').trim().split(/\s+/).slice(-4).map(Number)
  expect(entries).toEqual(closeTo([1, 1, 2, 0], 5))
  writeFileSync(at('b.txt'), '6')
  await cholla('factor laplace2d:1 -o F')
  await cholla('solve --factor F b.txt -o x.txt')
  expect(numbersOf('x.txt')).toEqual([1.5])
  expect((await cholla('solve --factor F b.txt -o -')).stderr).toContain('without A')
})

test('the factor of a nearby matrix is refined', async () => {
  save('A.mtx', DEFINITE)
  save('B.mtx', 'coordinate real symmetric|2 2 3|1 1 4.01|2 1 1|2 2 3')
  await cholla('factor A.mtx -o F')
  const report = await json('solve --factor F B.mtx')
  expect(report.stage).not.toBe('direct')
  expect(report.forwardError).toBeLessThan(1e-14)
})

test.each([
  ['SINGULAR', 'coordinate real symmetric|2 2 3|1 1 1|2 1 1|2 2 1'],
  ['ILL_CONDITIONED', 'coordinate real symmetric|2 2 2|1 1 1|2 2 1e-20'],
])('a factor warns with %s when it is made, and when it solves alone', async (code, a) => {
  save('A.mtx', a)
  writeFileSync(at('b.txt'), '1 1')
  expect(await cholla('factor A.mtx -o F')).toMatchObject({ status: 0, stdout: expect.stringContaining('Warning:') })
  expect(codesOf(await json('factor A.mtx -o F'))).toEqual([code])
  expect(codesOf(await json('solve --factor F b.txt'))).toEqual([code])
})

test('--memory keeps a factor on disk, with the same x, and leaves no file', async () => {
  const [matrix, budget] = ['laplace3d:14', '--memory 2.1M --folder .']
  expect(await json(`solve ${matrix} -o x.txt`)).not.toHaveProperty('diskBytes')
  await cholla(`factor ${matrix} --method analysis -o S`)
  expect((await cholla(`factor ${matrix} ${budget} -o F`)).stdout).toMatch(/On disk +[\d.]+ [kM]B/)
  for (const saved of ['', '--factor F', '--factor S']) {
    const report = await json(`solve ${saved} ${matrix} ${budget} -o y.txt`)
    expect(report.diskBytes).toBeGreaterThanOrEqual(8 * report.nnzL)
    expect(numbersOf('y.txt')).toEqual(numbersOf('x.txt'))
  }
  expect(readdirSync(at('.'))).toEqual(['F', 'S', 'x.txt', 'y.txt'])
})

test.each([
  ['factor A.mtx', 2, '--output'],
  ['factor A.mtx -o A.mtx', 2, 'it is an input'],
  ['factor A.mtx -o -', 2, 'name of a file'],
  ['factor b.txt -o G', 2, 'square'],
  ['factor A.mtx -o G --method cholesky', 1, 'positive definite'],
  ['factor A.mtx -o G --method lu --triangle lower', 2, 'cannot go with --triangle'],
  ['factor A.mtx -o G --method analysis --memory 1G', 2, 'makes no factor'],
  ['factor A.mtx -o G --folder .', 2, '--folder goes with --memory'],
  ['factor D.txt -o G --method analysis', 2, 'A is dense'],
  ['factor D.txt -o G --memory 1G', 2, '--memory is for sparse'],
  ['factor D.txt -o G --method lu --max-factor-bytes 8', 2, '--max-factor-bytes'],
  ['factor laplace2d:30 -o G --memory 1k', 2, 'but --memory is'],
  ['factor laplace3d:14 -o G --memory 2.1M --folder none', 2, 'Cannot keep the factor in none'],
  ['solve D.txt --memory 1G', 2, '--memory is for sparse'],
  ['solve --factor F b.txt -o F', 2, 'it is an input'],
  ['solve --factor none b.txt', 2, 'no such file'],
  ['solve --factor F b.txt', 2, 'must have 2 rows'],
  ['solve --factor F laplace2d:3', 2, 'The factor is 2 × 2'],
  ['solve --factor F A.mtx --ordering amd', 2, 'cannot go with --factor'],
  ['solve --factor F A.mtx --precision mixed', 2, 'cannot go with --factor'],
  ['solve --factor S b.txt', 2, 'needs A'],
])('cholla %s exits with %i, and writes nothing', async (line, status, reason) => {
  save('A.mtx', 'coordinate real symmetric|2 2 3|1 1 4|2 1 1|2 2 -3')
  writeFileSync(at('D.txt'), '4 1\n1 3\n')
  writeFileSync(at('b.txt'), '1 2 3')
  await cholla('factor A.mtx -o F')
  await cholla('factor A.mtx --method analysis -o S')
  expect(await cholla(line)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(reason) })
  expect(readdirSync(at('.'))).toEqual(['A.mtx', 'D.txt', 'F', 'S', 'b.txt'])
})

test('a damaged file exits with 2', async () => {
  await cholla('factor laplace2d:4 -o F')
  const bytes = readFileSync(at('F'))
  const flipped = bytes.map((byte, k) => (k === bytes.length >> 1 ? byte ^ 1 : byte))
  for (const damaged of [bytes.subarray(0, -1), flipped, 'not a factor']) {
    writeFileSync(at('F'), damaged)
    const { status, stdout } = await cholla('solve --factor F laplace2d:4 --json')
    expect([status, JSON.parse(stdout).error.code]).toEqual([2, 'CORRUPT_FILE'])
  }
})

test('factor shows progress on a terminal', async () => {
  expect((await onTerminal('factor laplace2d:30 -o F')).stderr).toContain('Factoring')
})

test('SIGINT during a save leaves the old file and nothing else', async () => {
  writeFileSync(at('F'), 'old')
  const child = spawn(process.execPath, [MAIN, 'factor', 'laplace2d:300', '-o', 'F'], { stdio: 'ignore' })
  const exit = once(child, 'exit')
  try {
    await expect.poll(() => readdirSync(at('.')).length, { timeout: 20_000, interval: 1 }).toBe(2)
  } finally {
    child.kill('SIGINT')
  }
  expect(await exit).toEqual([null, 'SIGINT'])
  expect(readdirSync(at('.'))).toEqual(['F'])
  expect(readFileSync(at('F'), 'utf8')).toBe('old')
})
