import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { corpusPath } from '@cholla/testing'
import { expect, onTestFinished, test } from 'vitest'
import { type MpsOptions, parseMps } from '../../src/index.ts'
import { readMps } from '../../src/node.ts'
import { FIXED, FREE, MILLS, numbersOf } from './samples.ts'

const SAVED: Record<string, (text: string) => string | Uint8Array | Uint8Array[]> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines and trailing blanks': (text) => text.replaceAll('\n', ' \t\n\n'),
  'no final newline': (text) => text.trimEnd(),
  'Ctrl-Z at its end': (text) => `${text.trimEnd()}\x1a`,
  'small letters': (text) => text.toLowerCase(),
  'Fortran exponents': (text) => text.replace(/(\d\.\d?)e/i, '$1D'),
  'comments after data': (text) => text.replace(/25$/m, '25   $ a quarter'),
  'text after ENDATA': (text) => `${text}Written by hand\n`,
  gzip: (text) => gzipSync(text),
  'a byte at a time': (text) => Array.from(gzipSync(text), (byte) => Uint8Array.of(byte)),
}

test.each(Object.keys(SAVED))('both forms are read with %s', async (how) => {
  for (const text of [FIXED, FREE]) expect(numbersOf(await parseMps(SAVED[how](text)))).toEqual(MILLS)
})

test.each([
  ['tabs', FREE.replaceAll(' ', '\t')],
  ['no indentation', FREE.replace(/^ /gm, '')],
  ['indented headings', FREE.replace(/^/gm, '  ')],
  ['tabs to the columns', FIXED.replace(/^ {8}/gm, '\t')],
  ['sequence numbers', FIXED.replace(/^ .*/gm, (line, at) => line.padEnd(72) + at)],
])('a file is read with %s', async (_, text) => {
  expect(numbersOf(await parseMps(text))).toEqual(MILLS)
})

test.each(['utf8', 'latin1', 'utf16le'] as const)('names keep their accents in %s', async (encoding) => {
  const { rowNames } = await parseMps(
    Buffer.from(FIXED.replaceAll('LIM 1', 'CAFÉ1').replaceAll('LIM 2', 'THÉ 2'), encoding),
  )
  expect(rowNames).toEqual(['CAFÉ1', 'THÉ 2', 'BALANCE'])
})

test('a file that is cut anywhere is called truncated', async () => {
  const packed = gzipSync(FREE)
  const cuts = [
    ...Array.from({ length: FREE.length - 5 }, (_, k) => FREE.slice(0, k + 4)),
    ...[20, packed.length - 3].map((end) => packed.subarray(0, end)),
  ]
  for (const cut of cuts) await expect(parseMps(cut)).rejects.toThrow(/truncated/)
})

test.each([
  ['maxOrder', 3],
  ['maxEntries', 5],
  ['maxLineBytes', 27],
  ['maxUnpackedBytes', FREE.length],
])('%s is exact', async (name, limit) => {
  expect(numbersOf(await parseMps(gzipSync(FREE), { [name]: limit }))).toEqual(MILLS)
  await expect(parseMps(gzipSync(FREE), { [name]: limit - 1 })).rejects.toMatchObject({
    code: 'TOO_LARGE',
    message: expect.stringContaining(name),
  })
})

test('a gzip bomb is refused by default', async () => {
  const member = gzipSync(Buffer.alloc(2 ** 22, '\n'))
  await expect(readMps(Readable.from(new Array(40).fill(member)))).rejects.toMatchObject({ code: 'TOO_LARGE' })
})

test('a signal ends the reading of a source that has stalled', async () => {
  const controller = new AbortController()
  async function* stalling() {
    yield Buffer.from('NAME\nROWS\n')
    controller.abort()
    await new Promise(() => {})
  }
  await expect(parseMps(stalling(), { signal: controller.signal })).rejects.toMatchObject({ code: 'ABORTED' })
})

test.each([{ integers: true }, { relax: true }, { rhs: 1 }, { maxEntries: -1 }, { signal: 1 }])(
  'the options %j are refused',
  async (options) => {
    await expect(parseMps(FREE, options as MpsOptions)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  },
)

test('readMps takes a path, and names it in an error', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'cholla-mps-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'model')
  await expect(readMps(path)).rejects.toThrow(/no such file/)
  writeFileSync(path, gzipSync(FIXED))
  expect(numbersOf(await readMps(path))).toEqual(MILLS)
  writeFileSync(path, 'PK\x03\x04')
  await expect(readMps(path)).rejects.toThrow(/model\. Line 1: this is a zip .* only gzip is/)
})

// Netlib's table of sizes counts the objective as a row, and its entries too.
test.for([
  ['forplan', 162, 421, 4916],
  ['blend', 75, 83, 521],
  ['boeing2', 167, 143, 1339],
  ['e226', 224, 282, 2767],
] as const)('%s has its published size', async ([name, ...size], context) => {
  const { constraints, objective } = await parseMps(readFileSync(corpusPath(context, 'lp', `${name}.mps.gz`)))
  const { rows, cols, values } = constraints.A
  expect([rows + 1, cols, values.length + objective.filter(Boolean).length]).toEqual(size)
})
