import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { parseMatrix, type ReadOptions } from '../src/index.ts'
import { boeing, file, inChunks } from './helpers.ts'

const FILES = [
  file('matrix coordinate real general', '3 2 4', '1 1 1', '2 1 1', '3 1 1', '1 2 1'),
  boeing('pua 3 2 4', '(9I2) (9I2)', '1 4 5', '1 2 3 1'),
  boeing('pue 3 1 2', '(9I2) (9I2)', '1 3', '1 2'),
]

async function expectLimit(source: () => Parameters<typeof parseMatrix>[0], name: keyof ReadOptions, least: number) {
  await expect(parseMatrix(source(), { [name]: least })).resolves.toBeDefined()
  const refusal = { code: 'TOO_LARGE', line: expect.any(Number), message: expect.stringContaining(name) }
  await expect(parseMatrix(source(), { [name]: least - 1 })).rejects.toMatchObject(refusal)
}

test.each([...FILES, '1 2\n3 4\n5 6\n'])('each limit holds exactly (%#)', async (text) => {
  await expectLimit(() => text, 'maxOrder', 3)
  await expectLimit(() => text, 'maxEntries', FILES.includes(text) ? 4 : 6)
  await expectLimit(() => gzipSync(text), 'maxUnpackedBytes', text.length)
  const longest = Math.max(...text.split('\n').map((line) => line.length))
  for (const size of [1, 99]) {
    await expectLimit(() => inChunks(Buffer.from(text.replaceAll('\n', '\r\n')), size), 'maxLineBytes', longest)
  }
})

test('maxOrder admits a matrix that is nearly all empty rows', async () => {
  const text = file('vector coordinate real general', '20000000 1', '5 1')
  await expect(parseMatrix(text)).rejects.toMatchObject({ code: 'TOO_LARGE' })
  expect(await parseMatrix(text, { maxOrder: Infinity })).toMatchObject({ rows: 2e7 })
})

test('a matrix of zeros is read, although it packs like a bomb', async () => {
  const packed = gzipSync(`${'0,'.repeat(999)}0\n`.repeat(500))
  expect(packed.length).toBeLessThan(5000)
  expect(await parseMatrix(packed)).toMatchObject({ rows: 500, cols: 1000 })
})

test('a timer can abort the reading of bytes that never make it wait', async () => {
  function* endless() {
    yield Buffer.from(file('matrix array real general', '1 1'))
    const comments = Buffer.alloc(2 ** 16, '%\n')
    while (true) yield comments
  }
  await expect(parseMatrix(endless(), { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ code: 'ABORTED' })
})

test.each([FILES[0], gzipSync(FILES[0]).subarray(0, 30)])(
  'an abort cancels a stream that has stalled (%#)',
  async (start) => {
    let isCancelled = false
    const stalled = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from(start)),
      cancel() {
        isCancelled = true
      },
    })
    await expect(parseMatrix(stalled, { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({ code: 'ABORTED' })
    expect(isCancelled).toBe(true)
  },
)

test('the progress of a table follows the bytes of its Blob', async () => {
  const fractions: number[] = []
  const row = `${'1'.padEnd(999)}\n`
  await parseMatrix(new Blob([row.repeat(1500)]), { onProgress: ({ fraction }) => fractions.push(fraction) })
  expect(fractions.filter((fraction) => fraction > 0.2 && fraction < 0.9).length).toBeGreaterThan(2)
  expect(fractions.at(-1)).toBe(1)
})
