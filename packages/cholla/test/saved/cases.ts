import { crc32 } from 'node:zlib'
import { nonzerosOf, randomDefinite, randomDense, randomSparseDefinite, saddlePoint, toDense } from '@cholla/testing'
import { cholesky, convert, ldl, lu } from '../../src/index.ts'
import { encodeFactor } from '../../src/io.ts'

/** For each kind of factor, a matrix of about order n and the call that factors it. */
export function casesOf(dtype, n, seed = 1) {
  const [definite, full] = [randomSparseDefinite(dtype, n, 2, seed), randomDefinite(dtype, n, seed)]
  const saddle = saddlePoint(dtype, { unknowns: n, constraints: n >> 1, weight: 0.01, seed })
  const stored = (format, options) => [convert(format === 'band' ? toDense(definite) : full, format, options), cholesky]
  return {
    'dense-cholesky': [full, cholesky],
    'dense-ldl': [toDense(saddle), ldl],
    'dense-lu': [randomDense(dtype, n, n, seed), lu],
    'stored-cholesky': stored('band', { triangle: 'upper' }),
    packed: stored('packed'),
    rfp: stored('rfp', { triangle: 'upper', transposed: true }),
    hybrid: stored('hybrid', { blockSize: 5 }),
    'sparse-cholesky': [definite, (a) => cholesky(a, { ordering: seed % 2 ? 'rcm' : 'auto' })],
    'sparse-ldl': [saddle, (a) => ldl(a, { ordering: 'amd', threshold: 0.4 })],
    symmetric: [{ ...definite, symmetry: 'symmetric' }, ldl],
    signed: [definite, (a) => ldl(a, { signs: Array(n).fill(1), regularization: 0.1, shift: 2 })],
    'sparse-lu': [nonzerosOf(toDense(saddle)), lu],
    markowitz: [saddle, (a) => lu(a, { searchRows: 2 })],
  }
}

export const bytesOf = (factor) => Buffer.concat([...encodeFactor(factor)])

const wordOf = (value) => Buffer.from(Uint32Array.of(value).buffer)

/** A small file taken apart as the manual describes it. */
export function opened(bytes) {
  const content = bytes.subarray(16, 16 + bytes.readUInt32LE(12))
  let at = 4 + content.readUInt32LE(0)
  const header = JSON.parse(content.subarray(4, at))
  const arrays = {}
  for (const { name, type, length } of header.arrays) {
    const Type = { int32: Int32Array, float32: Float32Array, float64: Float64Array }[type]
    arrays[name] = new Type(new Uint8Array(content.subarray(at, at + length * Type.BYTES_PER_ELEMENT)).buffer)
    at += arrays[name].byteLength
  }
  return { header, arrays, values: Buffer.from(content.subarray(at)), version: bytes.readUInt32LE(8) }
}

/** The reverse, with checksums that pass. */
export function sealed({ header, arrays, values, version }) {
  const text = Buffer.from(JSON.stringify(header))
  const content = Buffer.concat([
    wordOf(text.length),
    text,
    ...Object.values(arrays).map(({ buffer }) => Buffer.from(buffer)),
    values,
  ])
  const start = Buffer.concat([Buffer.from('\x89CHOLLA\n', 'latin1'), wordOf(version), wordOf(content.length), content])
  return Buffer.concat([start, wordOf(crc32(start)), wordOf(0), wordOf(crc32(wordOf(0), crc32(start)))])
}
