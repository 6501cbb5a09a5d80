import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { at, cholla, json, MAIN, run, save } from './command.ts'

const textOf = (name: string) => readFileSync(at(name), 'utf8')

test('convert keeps every value through a chain of formats', async () => {
  save('A.mtx', 'coordinate complex hermitian|2 2 3|1 1 0.1 0|2 1 5e-324 -1e+300|2 2 3 0')
  for (const step of ['A.mtx A.rb.gz', 'A.rb.gz A.hb', 'A.hb A.csv', 'A.csv B --to tsv']) {
    expect(await cholla(`convert ${step}`)).toMatchObject({ status: 0, stdout: expect.stringContaining('Wrote') })
  }
  const report = await json('convert B B.mtx --storage sparse --symmetry hermitian')
  expect(report).toMatchObject({ output: 'B.mtx', matrix: { format: 'sparse', entries: 4 } })
  expect(textOf('B.mtx')).toBe(textOf('A.mtx'))
})

test('solve takes tables, and writes one', async () => {
  writeFileSync(at('A.csv'), 'x;y\n4;0\n0;0,25\n')
  writeFileSync(at('b.txt'), '6 7')
  await cholla('solve A.csv b.txt -o x.csv')
  expect(textOf('x.csv')).toBe('1.5\n28\n')
})

test('solve finds b beside A in an archive', async () => {
  run('mkdir', ['m'])
  save('m/m.mtx', 'coordinate real symmetric|1 1 1|1 1 4')
  save('m/m_b.mtx', 'array real general|1 1|6')
  run('tar', ['czf', 'm.tar.gz', 'm'])
  await cholla('solve m.tar.gz --rhs-member b -o x.txt')
  expect(textOf('x.txt')).toBe('1.5\n')
  expect((await json('info m.tar.gz --member b')).norms.max).toBe(6)
})

test.each([
  ['info A.csv', "--delimiter ',', and for one give --decimal ','"],
  ['info A.csv --delimiter comma --max-order 1', 'raise --max-order'],
  ['info A.csv --delimiter , --max-entries 3', 'raise --max-entries'],
  ['info A.csv --max-line-bytes 2', 'raise --max-line-bytes'],
  ['info A.gz --max-unpacked-bytes 1kB', 'limit of 1000. If the file is sound, raise --max-unpacked-bytes'],
  ['info A.csv --max-line-bytes lots', 'a size such as'],
  ['convert A.csv A.csv', 'it is an input'],
  ['convert A.csv B.mtx --delimiter comma --symmetry symmetric', 'not exactly symmetric'],
  ['solve laplace2d:30 --max-factor-bytes 1k -o x.mtx', '--max-factor-bytes'],
  ['solve - -', 'can be read once'],
])('cholla %s is refused, and writes nothing', async (line, reason) => {
  writeFileSync(at('A.csv'), '4,1\n2,3\n')
  writeFileSync(at('A.gz'), gzipSync('1\n'.repeat(501)))
  expect(await cholla(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(reason) })
  expect(readdirSync(at('.'))).toEqual(['A.csv', 'A.gz'])
})

test('the flags that a refusal advises settle a table', async () => {
  writeFileSync(at('A.csv'), 'x,y\n1,4,1\n,,\n2,1,3\n')
  expect((await cholla('info A.csv')).stderr).toContain('--label-columns 1 to skip it')
  expect((await cholla('info A.csv --label-columns 1')).stderr).toContain('give --skip-empty-rows')
  await cholla('convert A.csv B.txt --label-columns 1 --skip-empty-rows')
  expect(textOf('B.txt')).toBe('4 1\n1 3\n')
})

test.each(['SIGINT', 'SIGTERM'] as const)('%s during a write leaves the old file and nothing else', async (signal) => {
  writeFileSync(at('A.csv'), 'old')
  const child = spawn(process.execPath, [MAIN, 'convert', 'laplace2d:200', 'A.csv'], { stdio: 'ignore' })
  const exit = once(child, 'exit')
  try {
    await expect.poll(() => readdirSync(at('.')).length, { timeout: 20_000 }).toBe(2)
  } finally {
    child.kill(signal)
  }
  expect(await exit).toEqual([null, signal])
  expect(readdirSync(at('.'))).toEqual(['A.csv'])
  expect(textOf('A.csv')).toBe('old')
})

test('a matrix passes through pipes', () => {
  writeFileSync(at('b.txt'), '6')
  const command = `'${process.execPath}' '${MAIN}'`
  const piped = run('sh', [
    '-c',
    `${command} convert laplace2d:1 - --to rb | gzip | ${command} solve - b.txt -o - --to csv`,
  ])
  expect(piped).toMatchObject({ status: 0, stdout: '1.5\n', stderr: '' })
})

// Only Linux counts mapped memory against this limit.
describe.runIf(process.platform === 'linux')('under a cap of 1 GB', () => {
  const capped = (...args: string[]) =>
    spawnSync('sh', ['-c', 'ulimit -d 976562 && exec "$@" < input', 'sh', process.execPath, ...args], {
      encoding: 'utf8',
    })
  const BANNER = '%%MatrixMarket matrix coordinate real general\n'
  /** Unpacks to 4 GB. */
  const bomb = (head: string, line: string) =>
    Buffer.concat([
      gzipSync(head),
      ...Array(1000).fill(gzipSync(Buffer.alloc(line.length * Math.floor(4e6 / line.length), line))),
    ])

  test('the cap is real', () => {
    writeFileSync(at('input'), '')
    expect(capped('-e', 'new ArrayBuffer(1e9)').stderr).toContain('allocation failed')
  })

  test.each<[name: string, path: string, content: () => string | Buffer, reason: string]>([
    ['10¹² entries', 'input', () => `${BANNER}9 9 1000000000000\n1 1 1\n`, 'No matrix can have more'],
    ['2·10⁹ rows', 'input', () => `${BANNER}2000000000 2000000000 1\n1 1 1\n`, '--max-order'],
    ['2·10⁹ of each', 'input', () => 'T\n1 1 1\nrua 2000000000 2000000000 2000000000\n(1I9)\n1\n', 'truncated'],
    ['a gzip bomb of entries', 'input', () => bomb(`${BANNER}9 9 2000000000\n`, '1 1 1\n'), '--max-unpacked-bytes'],
    ['a gzip bomb of rows in a pipe', '-', () => bomb('', '0\n'), '--max-unpacked-bytes'],
  ])('%s is refused', (_, path, content, reason) => {
    writeFileSync(at('input'), content())
    expect(capped(MAIN, 'info', path)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) })
  })
})
