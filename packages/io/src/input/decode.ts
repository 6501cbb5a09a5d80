/** From the bytes of a file to text whose ASCII characters are one byte each. Everything is told from the content. */
import { UnreadableInput } from '../errors.ts'
import { type Chunks, peek } from './chunks.ts'

/** What to do with a file of another kind, which depends on what is being read. */
export type Remedies = Readonly<Record<'zip' | 'packed' | 'binary', string>>

const UNPACK = 'Unpack it first; only gzip and tar are read directly'
const FOR_MATRICES: Remedies = {
  zip: `${UNPACK}, and a spreadsheet as CSV`,
  packed: UNPACK,
  binary: 'Export the matrix as Matrix Market or CSV',
}

/** Patterns over the first bytes, one character a byte, of files that people mistake for one that is read. */
const FOREIGN_FORMATS: readonly [signature: RegExp, refusal: string, remedy?: keyof Remedies][] = [
  [/^.\x8b[\b]/, 'the file was compressed twice. Unpack it once'],
  [/^PK.\cD/, 'this is a zip archive or a spreadsheet', 'zip'],
  [/^BZh\d1AY&SY.{0,60}[^ -~]/s, 'this is a bzip2 file', 'packed'],
  [/^\xfd7zXZ/, 'this is an xz file', 'packed'],
  [/^\(\xb5\/\xfd/, 'this is a Zstandard file', 'packed'],
  [/^MATLAB \d.{0,130}\0/s, 'this is a MATLAB .mat file', 'binary'],
  [/^(\x93NUMPY|\x89HDF)/, 'this is a NumPy or HDF5 file', 'binary'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff|[^\0]\0\0\0[^\0]|\0\0\0[^\0]\0)/, 'this is UTF-32 text. Save it as UTF-8'],
]

/** Holds every signature above. */
const SIGNATURE_BYTES = 256

export async function decode(content: Chunks, remedies: Remedies = FOR_MATRICES): Promise<Chunks> {
  const [head, whole] = await peek(content, SIGNATURE_BYTES)
  const characters = String.fromCharCode(...head)
  for (const [signature, refusal, remedy] of FOREIGN_FORMATS) {
    if (signature.test(characters)) throw new UnreadableInput(remedy ? `${refusal}. ${remedies[remedy]}` : refusal)
  }
  const encoding = markedEncoding(head)
  return encoding ? transcode(whole, encoding) : whole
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
