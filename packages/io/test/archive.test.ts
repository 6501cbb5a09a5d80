import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { parseMatrix } from '../src/index.ts'
import { boeing, file, inChunks, rowsOf, tar } from './helpers.ts'

const holding = (value: number) => file('matrix array real general', '1 1', String(value))
const valueIn = async (archive: Buffer, member?: string) =>
  rowsOf(await parseMatrix(inChunks(gzipSync(archive), 50), { member }))[0][0]

const FILES: Parameters<typeof tar> = [
  ['m_1/', '', '5'],
  ['m_1/m_1_b.mtx', holding(2)],
  ['m_1/._m_1.mtx', '\0\x05'],
  ['m_1/m_1_coord.mtx', 'broken'],
  ['m_1/m_1.mtx', holding(1)],
  ['m_1/m_1_nodename.txt', 'x'.repeat(600)],
]

test.each(FILES.map((_, k) => k))('the main matrix and the others are found in any order (%i)', async (k) => {
  const archive = tar(...FILES.slice(k), ...FILES.slice(0, k))
  expect(await valueIn(archive)).toBe(1)
  for (const member of ['b', 'm_1_b', 'm_1_b.mtx', 'm_1/m_1_b.mtx']) expect(await valueIn(archive, member)).toBe(2)
})

test('the main matrix may be a Boeing file', async () => {
  const rb = boeing('iua 1 1 1', '(2I2) (2I2) (2I2)', '1 2', '1', '7')
  expect(await valueIn(tar(['m/m_b.mtx', holding(2)], ['m/m.rb', rb]))).toBe(7)
})

test('the only matrix is read whatever its name', async () => {
  expect(await valueIn(tar(['README', 'Hello'], ['a.csv', '3']))).toBe(3)
})

test('long names are read, as GNU and pax give them', async () => {
  const path = `${'n'.repeat(120)}/${'n'.repeat(120)}.mtx`
  expect(await valueIn(tar(['b.mtx', ''], ['././@LongLink', `${path}\0`, 'L'], ['cut', holding(4)]))).toBe(4)
  expect(await valueIn(tar(['b.mtx', ''], ['PaxHeader', `255 path=${path}\n`, 'x'], ['cut', holding(5)]))).toBe(5)
})

test.each<[code: string, cause: string, archive: Buffer, member?: string]>([
  ['INVALID_ARGUMENT', "among 'A.mtx', 'b.mtx'", tar(['A.mtx', holding(1)], ['b.mtx', holding(2)])],
  ['INVALID_ARGUMENT', 'more than one', tar(['a/a.mtx', holding(1)], ['b/b.mtx', holding(2)])],
  ['INVALID_ARGUMENT', "no member 'x'", tar(...FILES), 'x'],
  ['PARSE', "In 'm_1/m_1_coord.mtx'. Line 1", tar(...FILES), 'coord'],
  ['PARSE', 'tar archive is damaged or truncated', tar(...FILES).subarray(0, -1600)],
  ['PARSE', 'tar archive is damaged or truncated', tar(...FILES).fill('?', 515, 516)],
])('%s: %s', async (code, cause, archive, member) => {
  await expect(valueIn(archive, member)).rejects.toMatchObject({ code, message: expect.stringContaining(cause) })
})

test('the checksum is verified although the matrix ends long before it', async () => {
  const packed = gzipSync(tar(...FILES, ['m_1/more.txt', ' '.repeat(1e6)]))
  packed[packed.length - 6] ^= 1
  await expect(parseMatrix(packed)).rejects.toThrow('gzip data is damaged')
})
