import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gunzipSync, gzipSync } from 'node:zlib'
import { dense } from '@cholla/core'
import { gallery } from '@cholla/sparse'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { formatMatrix } from '../src/index.ts'
import { readMatrix, writeMatrix } from '../src/node.ts'

let folder: string
const at = (name: string) => join(folder, name)

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'cholla-io-'))
})
afterEach(() => fs.rmSync(folder, { recursive: true }))

const SMALL = dense([[1, 2]])
const LARGE = gallery('laplace2d:160')
const bytesOf = ({ colPtr, rowIndex, values }: typeof LARGE) =>
  Buffer.concat([colPtr, rowIndex, values].map((array) => new Uint8Array(array.buffer)))

test.each(['a.mtx', 'a.mtx.gz'])('%s of many chunks comes back the same, with rising progress', async (name) => {
  await writeMatrix(at(name), LARGE)
  const written = fs.readFileSync(at(name))
  expect(String(name.endsWith('gz') ? gunzipSync(written) : written)).toMatch(/^%%MatrixMarket/)
  fs.renameSync(at(name), at('any name'))
  const fractions: number[] = []
  const a = await readMatrix(pathToFileURL(at('any name')), { onProgress: ({ fraction }) => fractions.push(fraction) })
  expect(bytesOf(a as typeof LARGE).equals(bytesOf(LARGE))).toBe(true)
  expect(fractions).toEqual(fractions.toSorted((x, y) => x - y))
  expect(fractions.length).toBeGreaterThan(2)
  expect(fractions.at(-1)).toBe(1)
})

test.each([
  ['a.csv', '1.0,2\n'],
  ['a.TSV', '1\t2\n'],
  ['a.txt', '1 2\n'],
  ['a.rb', '\nrra '],
  ['a.rua', '\nRRA '],
  ['a', '%%MatrixMarket'],
])('the name %s chooses the format', async (name, text) => {
  await writeMatrix(at(name), SMALL)
  expect(fs.readFileSync(at(name), 'utf8')).toContain(text)
})

test('a name that promises an archive is refused', async () => {
  await expect(writeMatrix(at('a.tar.gz'), SMALL)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  expect(fs.readdirSync(folder)).toEqual([])
})

test('a gzip file that is cut, garbled or fails its checksum is refused, with its name', async () => {
  const packed = gzipSync(Buffer.concat([...formatMatrix(LARGE)]))
  const altered = packed.map((byte, k) => (k === packed.length - 6 ? byte ^ 1 : byte))
  const garbled = gzipSync(Buffer.concat([...formatMatrix(LARGE)]), { level: 0 }).fill('?', 100, 101)
  for (const content of [packed.subarray(0, packed.length / 2), packed.subarray(0, -1), altered, garbled]) {
    fs.writeFileSync(at('a.gz'), content)
    const error = { code: 'PARSE', line: expect.any(Number), message: expect.stringMatching(/a\.gz.*gzip data/) }
    await expect(readMatrix(at('a.gz'))).rejects.toMatchObject(error)
  }
})

test('a missing file and a folder are named', async () => {
  const refusal = (text: string) => ({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(text) })
  await expect(readMatrix(at('none'))).rejects.toMatchObject(refusal('none: no such file'))
  await expect(readMatrix(folder)).rejects.toMatchObject(refusal('is a folder'))
  await expect(readMatrix('')).rejects.toMatchObject(refusal('path must be'))
  await expect(writeMatrix(at('none/a.mtx'), SMALL)).rejects.toMatchObject(refusal('a.mtx: no such file'))
  await expect(writeMatrix(folder, SMALL)).rejects.toMatchObject(refusal('is a folder'))
})

test('a write that fails midway leaves the old file and nothing else', async () => {
  fs.writeFileSync(at('a.mtx'), 'old')
  const a = dense({ rows: 1e5, cols: 1, data: new Float64Array(1e5) })
  const writing = writeMatrix(at('a.mtx'), a, { field: 'integer' })
  a.data[9e4] = 0.5
  await expect(writing).rejects.toThrow()
  expect(fs.readdirSync(folder)).toEqual(['a.mtx'])
  expect(fs.readFileSync(at('a.mtx'), 'utf8')).toBe('old')
})

test.each(['a.mtx', 'a.mtx.gz'])('an abort, early or late, leaves the old %s and nothing else', async (name) => {
  fs.writeFileSync(at(name), 'old')
  for (const signalOf of [() => AbortSignal.abort(), () => AbortSignal.timeout(5)]) {
    const writing = writeMatrix(at(name), LARGE, { format: 'table', signal: signalOf() })
    await expect(writing).rejects.toMatchObject({ code: 'ABORTED' })
    expect(fs.readdirSync(folder)).toEqual([name])
    expect(fs.readFileSync(at(name), 'utf8')).toBe('old')
  }
})

test('replacing a file keeps its mode and a link to it', async () => {
  fs.writeFileSync(at('a.mtx'), 'old', { mode: 0o600 })
  fs.symlinkSync(at('a.mtx'), at('link'))
  await writeMatrix(at('link'), SMALL)
  expect(await readMatrix(at('a.mtx'))).toEqual(SMALL)
  expect(fs.statSync(at('a.mtx')).mode & 0o777).toBe(0o600)
})
