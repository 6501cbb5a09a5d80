import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseMatrix } from '../src/index.ts'
import { file, inChunks, rowsOf } from './helpers.ts'

const GENERAL = 'matrix coordinate real general'
const SYMMETRIC = 'matrix coordinate real symmetric'
const CLEAN = file(SYMMETRIC, '% café', '3 3 4', '1 1 4.5', '2 1 -1e-3', '2 2 3', '3 3 2.5e+02')

test('a line means the same, or fails the same, on the fast loop as on the scanner', async () => {
  const word = fc.constantFrom(...'1 2 3 3 03 0 4 +2 2.0 -1 1.5 2e1 1e 1x nan 4294967297 1,5 %'.split(' '))
  const line = fc.array(fc.tuple(fc.constantFrom('', ' ', ' ', ' ', ' \t'), word), { minLength: 2, maxLength: 4 })
  const field = fc.constantFrom('real', 'pattern', 'complex')
  const symmetry = fc.constantFrom('general', 'symmetric')
  const ending = fc.constantFrom('', ' ', '\r')
  const property = fc.asyncProperty(line, field, symmetry, ending, async (words, field, symmetry, ending) => {
    const first = { real: '2 1 7', pattern: '2 1', complex: '2 1 7 8' }[field]
    // The fast loop stops at a comment, and starts again only after the next entry.
    const read = (...lines: string[]) =>
      parseMatrix(
        file(`matrix coordinate ${field} ${symmetry}`, '3 3 2', ...lines, words.flat().join('') + ending),
      ).catch((error) => error.message)
    expect(await read('%', first)).toEqual(await read(first, '%'))
  })
  await fc.assert(property, { numRuns: 500 })
})

describe('each kind of file', () => {
  const KINDS: [kind: string, lines: string, rows: string][] = [
    [GENERAL, '2 3 3|2 3 5|1 1 1|2 3 .5', '[[1,0,0],[0,0,5.5]]'],
    [GENERAL, '0 0 0', '[]'],
    [SYMMETRIC, '2 2 2|1 2 7|2 2 1', '[[0,7],[7,1]]'],
    [SYMMETRIC, '3 3 2|1 2 7|3 2 1', '[[0,7,0],[7,0,1],[0,1,0]]'],
    ['matrix coordinate double hermitian', '2 2 1|2 1 7', '[[0,7],[7,0]]'],
    ['matrix coordinate pattern symmetric', '2 2 2|2 1|2 2', '[[0,1],[1,1]]'],
    ['matrix coordinate integer skew-symmetric', '3 3 3|2 1 4|2 3 5|3 3 6', '[[0,-4,0],[4,0,5],[0,-5,6]]'],
    ['matrix coordinate complex symmetric', '2 2 1|2 1 1 2', '[[[0,0],[1,2]],[[1,2],[0,0]]]'],
    ['matrix coordinate complex hermitian', '2 2 1|1 2 1 2', '[[[0,0],[1,2]],[[1,-2],[0,0]]]'],
    ['matrix coordinate complex hermitian', '2 2 2|2 1 1 2|1 1 3 4', '[[[3,4],[1,-2]],[[1,2],[0,0]]]'],
    ['matrix coordinate complex skew-symmetric', '2 2 1|2 1 1 2', '[[[0,0],[-1,-2]],[[1,2],[0,0]]]'],
    ['matrix array real general', '2 3|1|2|3|4|5|6', '[[1,3,5],[2,4,6]]'],
    ['matrix array real general', '2 0', '[[],[]]'],
    ['matrix array integer symmetric', '3 3|1|2|3|4|5|6', '[[1,2,3],[2,4,5],[3,5,6]]'],
    ['matrix array real skew-symmetric', '3 3|1|2|3', '[[0,-1,-2],[1,0,-3],[2,3,0]]'],
    ['matrix array complex hermitian', '2 2|1 0|2 3|4 0', '[[[1,0],[2,-3]],[[2,3],[4,0]]]'],
    ['vector array real general', '2|1|2', '[[1],[2]]'],
    ['vector coordinate real general', '3 1|2 8', '[[0],[8],[0]]'],
  ]

  test.each(KINDS)('%s: %s', async (kind, lines, rows) => {
    const a = await parseMatrix(file(kind, ...lines.split('|')))
    expect(a.format).toBe(kind.includes('array') ? 'dense' : 'csc')
    expect(rowsOf(a)).toEqual(JSON.parse(rows))
  })

  test('values that are not finite are read', async () => {
    const a = await parseMatrix(file('vector array real general', '4', '1E310', '-Inf', 'nan', '+Infinity'))
    expect(rowsOf(a).flat()).toEqual([Infinity, -Infinity, Number.NaN, Infinity])
  })

  test('a hermitian file with a complex diagonal is not called hermitian', async () => {
    const text = file('matrix coordinate complex hermitian', '1 1 1', '1 1 3 4')
    expect(await parseMatrix(text)).toMatchObject({ symmetry: 'general' })
  })

  test('dtype narrows and widens, but drops no imaginary part', async () => {
    const single = { dtype: 'float32', symmetry: 'symmetric', values: Float32Array.of(4.5, -1e-3, 3, 250) }
    expect(await parseMatrix(CLEAN, { dtype: 'float32' })).toMatchObject(single)
    const complex = { symmetry: 'hermitian', values: Float64Array.of(4.5, 0, -1e-3, 0, 3, 0, 250, 0) }
    expect(await parseMatrix(CLEAN, { dtype: 'complex128' })).toMatchObject(complex)
    const vector = await parseMatrix(file('vector array real general', '2', '1', '2'), { dtype: 'complex64' })
    expect(vector).toMatchObject({ data: Float32Array.of(1, 0, 2, 0) })
    const refused = parseMatrix(file('vector array complex general', '1', '1 2'), { dtype: 'float64' })
    await expect(refused).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
  })
})

describe('a file as people save it reads as the clean one, in chunks of any size', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le')
  test.each<[string, string | Buffer]>([
    ['byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['UTF-16, big-endian', utf16(`\ufeff${CLEAN}`).swap16()],
    ['UTF-16 without a mark', utf16(CLEAN)],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['gzip', gzipSync(CLEAN)],
    ['gzipped UTF-16', gzipSync(utf16(`\ufeff${CLEAN}`))],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['tabs', CLEAN.replaceAll(' ', '\t')],
    ['blank lines and indentation', `\n ${CLEAN.replaceAll('\n', ' \n\t\n  ')}`],
    ['comments among the data', CLEAN.replace('4.5\n', '4.5 % first\n% next\n')],
    ['upper case', CLEAN.toUpperCase()],
    ['one % in the banner', CLEAN.slice(1)],
    ['Fortran exponents', CLEAN.replace('2.5e+02', '0.25D+03')],
    ['indices as reals', CLEAN.replace('2 2 3', '2.0 2.000e+00 3')],
    ['no final newline', CLEAN.trimEnd()],
  ])('%s', async (_, content) => {
    const expected = await parseMatrix(CLEAN)
    expect(expected).toMatchObject({ values: Float64Array.of(4.5, -1e-3, 3, 250) })
    for (const size of [1, 7, 4096]) expect(await parseMatrix(inChunks(Buffer.from(content), size))).toEqual(expected)
  })

  test('from a Blob, a web stream and an ArrayBuffer', async () => {
    const blob = new Blob([CLEAN])
    expect(await parseMatrix(blob)).toEqual(await parseMatrix(CLEAN))
    expect(await parseMatrix(blob.stream())).toEqual(await parseMatrix(CLEAN))
    expect(await parseMatrix(await blob.arrayBuffer())).toEqual(await parseMatrix(CLEAN))
  })
})

describe('a refusal gives the line and the cause', () => {
  test.each<[cause: string, line: number, content: string | Buffer]>([
    ['empty', 1, ''],
    ['starts with a banner', 1, '%%Matrix matrix array real general\n1 1\n1\n'],
    ['names no symmetry', 1, file('matrix array real')],
    ['extra word', 1, file(`${GENERAL} symmetric`)],
    ['pattern needs the coordinate', 1, file('matrix array pattern general')],
    ['before the size line', 2, file(GENERAL, '% only this')],
    ['must be square', 2, file(SYMMETRIC, '2 3 0')],
    ['negative', 2, file(GENERAL, '2 -3 0')],
    ['size line is too long', 2, file('matrix array real general', '1 1 1', '1')],
    ['truncated: it ends after 1 of 2 ', 3, file(GENERAL, '2 2 2', '1 1 1')],
    ['truncated: it ends after 1 of 2000000000', 3, file(GENERAL, '9 9 2000000000', '1 1 1')],
    ['truncated: it ends after 1 of 1600000000', 3, file('matrix array real general', '40000 40000', '1')],
    ['truncated: the value is missing', 3, file(GENERAL, '2 2 2', '1 1', '2 2 1')],
    ['file is too long', 4, file(GENERAL, '2 2 1', '1 1 1', '2 2 1')],
    ['line is too long', 3, file(GENERAL, '2 2 1', '1 1 1 0')],
    ['zero-based', 5, file(GENERAL, '2 2 1', '', '', '1 0 1').replaceAll('\n', '\r\n')],
    ['out of range', 3, file(GENERAL, '2 2 1', '4294967297 1 1').replaceAll('\n', '\r')],
    ['whole number', 3, file(GENERAL, '2 2 1', '1.5 1 1')],
    ['decimal point', 3, file(GENERAL, '2 2 1', '1 1 1,5')],
    ["'\\u22121'. Use plain ASCII", 3, file(GENERAL, '2 2 1', '1 1 −1')],
    ['both triangles', 6, file(SYMMETRIC, '2 2 3', '2 1 1', '1 1 1', '', '1 2 1')],
    ['both triangles', 4, file('matrix coordinate real skew-symmetric', '2 2 2', '1 2 1', '2 1 -1')],
    ['gzip', 1, gzipSync(CLEAN).subarray(0, -5)],
    ['zero-based', 3, gzipSync(file(GENERAL, '2 2 1', '0 1 1'))],
    ['compressed twice', 1, gzipSync(gzipSync(CLEAN))],
    ['zip archive', 1, 'PK\x03\x04'],
    ['not a text file', 1, gzipSync(`${'a.mtx'.padEnd(257, '\0')}ustar`)],
    ['banner must be the first line', 2, `% A note\n${CLEAN}`],
    ['without its banner', 2, CLEAN.slice(CLEAN.indexOf('\n') + 1)],
  ])('%s', async (cause, line, content) => {
    for (const source of [content, inChunks(Buffer.from(content), 1)]) {
      const error = { code: 'PARSE', line, message: expect.stringContaining(cause) }
      await expect(parseMatrix(source)).rejects.toMatchObject(error)
    }
  })

  test.each(['9 9 1000000000000', '2000000000 2000000000 1'])('the size line %s is too large', async (sizes) => {
    await expect(parseMatrix(file(GENERAL, sizes, '1 1 1'))).rejects.toMatchObject({ code: 'TOO_LARGE', line: 2 })
  })

  test('a bad line is still the cause when its stream fails afterwards', async () => {
    const chunks = [Buffer.from(file(GENERAL, '1 1 1', '0 1 1', ' '.repeat(600)))]
    const source = new ReadableStream<Uint8Array>({
      pull: (controller) => (chunks.length ? controller.enqueue(chunks.pop()) : controller.error(new Error('Lost'))),
    })
    await expect(parseMatrix(source)).rejects.toMatchObject({ code: 'PARSE', line: 3 })
  })

  test('an endless line is refused, and its source is released', async () => {
    let released = false
    function* endless() {
      try {
        while (true) yield Buffer.alloc(2 ** 20, '%')
      } finally {
        released = true
      }
    }
    await expect(parseMatrix(endless())).rejects.toThrow('longer than 67108864 bytes')
    expect(released).toBe(true)
  })
})

test("an error of the caller's source or listener reaches the caller", async () => {
  const failure = new Error('The connection was lost')
  async function* failing() {
    yield gzipSync(CLEAN + ' '.repeat(2000), { level: 0 }).subarray(0, 1000)
    throw failure
  }
  await expect(parseMatrix(failing())).rejects.toBe(failure)
  const onProgress = () => {
    throw failure
  }
  await expect(parseMatrix(CLEAN, { onProgress })).rejects.toBe(failure)
})

test.each([
  [5],
  [null],
  [['text']],
  [CLEAN, { dtype: 'int8' }],
  [CLEAN, { onProgress: 1 }],
  [CLEAN, { maxRows: 1 }],
  [CLEAN, { maxOrder: 0 }],
  [CLEAN, { signal: {} }],
  [CLEAN, { member: 'b' }],
])('bad arguments are refused (%#)', async (...args) => {
  await expect(Reflect.apply(parseMatrix, undefined, args)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' })
})
