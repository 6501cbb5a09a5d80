/** From the bytes of a file to text whose ASCII characters are one byte each. Everything is told from the content. */
import { UnreadableInput } from '../errors.ts'
import { type Chunks, peek } from './chunks.ts'
import { type Gunzip, isGzip } from './gzip.ts'

/** Holds every signature below, and the first four lines of a Harwell-Boeing file. */
const HEAD_BYTES = 512

const UNPACK = 'Unpack it first; only gzip is read directly'

/** Patterns over the first bytes, one character a byte, of files that people mistake for Matrix Market. */
const FOREIGN_FORMATS: readonly [signature: RegExp, refusal: string][] = [
  [/^PK.\cD/, `this is a zip archive or a spreadsheet. ${UNPACK}`],
  [/^BZh\d/, `this is a bzip2 file. ${UNPACK}`],
  [/^\xfd7zXZ/, `this is an xz file. ${UNPACK}`],
  [/^\(\xb5\/\xfd/, `this is a Zstandard file. ${UNPACK}`],
  [/^[^%].{256}ustar/s, 'this is a tar archive. Unpack it, and read the .mtx file inside'],
  [/^MATLAB \d/, 'this is a MATLAB .mat file. Export the matrix as Matrix Market'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0[^\0]|\0\0\0[^\0]\0)/, 'this is UTF-32 text. Save it as UTF-8'],
  [
    /^(?!\s*%).*\r?\n[ \d]+\r?\n[rcipq][suhzr][ae] +\d/i,
    'this is a Harwell-Boeing or Rutherford-Boeing file, which is not supported. Convert it to Matrix Market',
  ],
]

export async function* decode(input: Chunks, gunzip: Gunzip): Chunks {
  let content = input
  try {
    let [head, whole] = await peek(input, HEAD_BYTES)
    if (isGzip(head)) {
      content = gunzip(whole)
      ;[head, whole] = await peek(content, HEAD_BYTES)
    }
    refuseForeignFormat(head)
    const encoding = markedEncoding(head)
    yield* encoding ? transcode(whole, encoding) : whole
  } finally {
    await content.return()
    await input.return()
  }
}

function refuseForeignFormat(head: Uint8Array): void {
  if (isGzip(head)) throw new UnreadableInput('the file was compressed twice. Unpack it once')
  const characters = String.fromCharCode(...head)
  for (const [signature, refusal] of FOREIGN_FORMATS) {
    if (signature.test(characters)) throw new UnreadableInput(refusal)
  }
}

/** The encoding that a byte-order mark names. UTF-16 without a mark shows in the zero byte of an ASCII character. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be'
  return undefined
}

/** To UTF-8 without a byte-order mark. */
async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding)
  const encoder = new TextEncoder()
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }))
  yield encoder.encode(decoder.decode())
}
