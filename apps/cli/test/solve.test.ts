import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { analyze, gallery } from 'cholla'
import { readMatrix } from 'cholla/node'
import { expect, test } from 'vitest'
import { at, cholla, json, onTerminal, save } from './command.ts'

const A = 'coordinate real symmetric|2 2 3|1 1 4|2 1 1|2 2 3'
const INDEFINITE = 'coordinate real symmetric|2 2 3|1 1 1|2 1 1|2 2 -1'

test('prints the matrix, the phases and the errors, with no bar or colour in a pipe', async () => {
  const { status, stdout, stderr } = await cholla('solve laplace2d:40')
  expect([status, stderr]).toEqual([0, ''])
  expect(stdout).toContain('1,600 × 1,600, sparse, symmetric, float64, 7,840 entries')
  expect(stdout).toMatch(
    /Build.*analyse[^\n]*amd\n.*Factor.*Solve.*Entries of L.*Gflop\/s.*simd.*Threads.*Backward.*Error in x/s,
  )
  expect(stdout).not.toContain('\x1b')
})

test('the options reach the solver', async () => {
  const report = await json('solve laplace2d:10 --ordering natural --kernels reference --threads 1 --dtype complex64')
  // The band of width 10 fills in, except in the first grid line.
  expect(report).toMatchObject({
    ordering: 'natural',
    nnzL: 1009,
    kernels: 'reference',
    threads: 1,
    matrix: { dtype: 'complex64' },
  })
  expect(report.forwardError).toBeLessThan(1e-5)
  const { total, ...phases } = report.milliseconds as Record<string, number>
  expect(Math.min(...Object.values(phases))).toBeGreaterThan(0)
  expect(Object.values(phases).reduce((sum, time) => sum + time)).toBeLessThanOrEqual(total + 1e-6)
})

test.each(['rcm', 'nested-dissection'] as const)('solves with the ordering %s, and says so', async (ordering) => {
  const report = await json(`solve laplace2d:20 --ordering ${ordering}`)
  expect(report).toMatchObject({ ordering, nnzL: analyze(gallery('laplace2d:20'), { ordering }).nnzL })
  expect(report.forwardError).toBeLessThan(1e-12)
})

test.each([
  ['columns', 'array real general|2 2|6|7|4|1', [1, 2, 1, 0]],
  ['a row', 'array integer general|1 2|6|7', [1, 2]],
  ['sparse', A, [1, 0, 0, 1]],
  ['complex', 'coordinate complex general|2 1 2|1 1 6 4|2 1 7 1', [1, 1, 2, 0]],
])('writes the solution for b as %s', async (_, b, expected) => {
  save('A.mtx', A)
  save('b.mtx', b)
  const report = await json('solve A.mtx b.mtx -o x.mtx.gz')
  expect(report).toMatchObject({ output: 'x.mtx.gz', warnings: [] })
  expect(report).not.toHaveProperty('forwardError')
  const x = await readMatrix(at('x.mtx.gz'))
  expect(x.format === 'dense' && [...x.data]).toEqual(expected.map((value) => expect.closeTo(value, 14)))
})

test.each(['coordinate complex general|2 2 3|1 1 4 0|1 2 1 2|2 2 3 0', 'array real general|2 2|4|nan|1|3'])(
  'one triangle gives the known solution too: %s',
  async (content) => {
    save('A.mtx', content)
    expect((await json('solve A.mtx --triangle upper')).forwardError).toBeLessThan(1e-14)
  },
)

test.each([
  ['ldl', 'array real symmetric|2 2|1|2|1'],
  ['ldl', 'array complex symmetric|2 2|1 1|2 3|1 0'],
  ['lu', 'array real general|2 2|1|3|2|4'],
  ['permuted-triangular', 'array real skew-symmetric|2 2|5'],
  ['qr', 'array real general|3 2|1|1|1|0|1|2'],
])('a dense file is solved by %s: %s', async (method, content) => {
  save('A.mtx', content)
  const report = await json('solve A.mtx')
  expect(report).toMatchObject({ method, warnings: [] })
  expect(report.forwardError).toBeLessThan(1e-14)
})

test('a wide matrix has no error in x, and a fit shows its rank and residual', async () => {
  save('A.mtx', 'array real general|1 2|3|4')
  expect(await json('solve A.mtx')).not.toHaveProperty('forwardError')
  save('A.mtx', 'array real general|2 1|1|1')
  save('b.mtx', 'array real general|2 1|0|2')
  expect((await cholla('solve A.mtx b.mtx')).stdout).toMatch(/QR.*Rank +1.*Residual +1\.41.*Aᴴ/s)
})

test('colamd orders a matrix that is not square, and no other', async () => {
  save('A.mtx', 'coordinate real general|3 2 4|1 1 1|2 1 2|2 2 1|3 2 3')
  expect(await json('solve A.mtx --ordering colamd')).toMatchObject({ method: 'qr', ordering: 'colamd' })
  expect(await cholla('solve laplace2d:3 --ordering colamd')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--ordering colamd is for matrices that are not square'),
  })
})

test('a singular dense matrix exits with 1', async () => {
  save('A.mtx', 'array real general|2 2|1|2|3|6')
  expect(await cholla('solve A.mtx')).toMatchObject({ status: 1, stderr: expect.stringContaining('singular') })
})

test('a sparse indefinite matrix shows its method, inertia and stage', async () => {
  save('A.mtx', INDEFINITE)
  expect((await cholla('solve A.mtx')).stdout).toMatch(/LDLᵀ.*Inertia +1 \/ 1 \/ 0.*Stage +direct/s)
})

test('mixed precision is refined to double', async () => {
  const report = await json('solve laplace2d:20 --precision mixed')
  expect(report).toMatchObject({ stage: 'refinement', inertia: { positive: 400 }, warnings: [] })
  expect(report.forwardError).toBeLessThan(1e-12)
})

test('an inconsistent sparse system exits with 1 and writes nothing', async () => {
  save('A.mtx', 'coordinate real symmetric|2 2 1|1 1 1')
  save('b.mtx', 'array real general|2 1|1|1')
  const { status, stdout } = await cholla('solve A.mtx b.mtx -o x.mtx --json')
  expect([status, existsSync(at('x.mtx'))]).toEqual([1, false])
  expect(JSON.parse(stdout).error).toMatchObject({ code: 'SINGULAR' })
})

test('a solution that underflows is reported, exits with 1 and is not written', async () => {
  save('A.mtx', 'array real general|1 1|1e300')
  save('b.mtx', 'array real general|1 1|1e-300')
  const { status, stdout } = await cholla('solve A.mtx b.mtx -o x.mtx')
  expect([status, existsSync(at('x.mtx'))]).toEqual([1, false])
  expect(stdout).toContain('Warning: The backward error')
})

test.each([
  ['link.mtx', 'it is an input'],
  ['none/x.mtx', 'there is no folder none'],
  ['.', 'it is a folder'],
])('the output %s is refused before the factorization', async (output, reason) => {
  save('A.mtx', INDEFINITE)
  symlinkSync(at('A.mtx'), at('link.mtx'))
  expect(await cholla(`solve A.mtx -o ${output}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) })
  expect(readFileSync(at('A.mtx'), 'utf8')).toContain('2 2 -1')
})

test('on a terminal the bar moves during the factorization, and is cleared', async () => {
  const { stdout, stderr } = await onTerminal('solve laplace3d:16 --threads 1')
  const percentages = [...stderr.matchAll(/Factoring [█░]+ (\d+)%/g)].map(([, digits]) => digits)
  expect(new Set(percentages).size).toBeGreaterThan(2)
  expect(stderr.endsWith('\x1b[2K')).toBe(true)
  expect(stdout).toMatch(/^[^█░]*Backward error[^█░]*$/)
})
