import type { Matrix } from '@cholla/core'
import { entryAt, type Pair } from '@cholla/testing'

/** A file's text from the words of its banner and its other lines. */
export const file = (kind: string, ...lines: string[]) => `%%MatrixMarket ${kind}\n${lines.join('\n')}\n`

/** Every entry, row by row: a number if the matrix is real, a pair if it is complex. */
export function rowsOf(a: Matrix): (number | Pair)[][] {
  const complex = a.dtype.startsWith('complex')
  const storedAt = (i: number, j: number): Pair => {
    if (a.format === 'dense') return entryAt(a, i, j)
    if (i < j && a.symmetry !== 'general') {
      const [re, im] = storedAt(j, i)
      return [re, a.symmetry === 'hermitian' ? -im : im]
    }
    const p = a.rowIndex.indexOf(i, a.colPtr[j])
    if (p < 0 || p >= a.colPtr[j + 1]) return [0, 0]
    return complex ? [a.values[2 * p], a.values[2 * p + 1]] : [a.values[p], 0]
  }
  return Array.from({ length: a.rows }, (_, i) =>
    Array.from({ length: a.cols }, (_, j) => {
      const [re, im] = storedAt(i, j)
      return complex ? [re + 0, im + 0] : re + 0
    }),
  )
}

/** Hands out `bytes` through one reused buffer, as a reader of files may. */
export async function* inChunks(bytes: Uint8Array, size: number) {
  const buffer = Buffer.alloc(size)
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size)
    buffer.set(piece)
    yield buffer.subarray(0, piece.length)
  }
}

/** A Boeing file from its type and sizes, its formats, and its other lines. */
export const boeing = (sizes: string, formats: string, ...lines: string[]) =>
  `${['A title', '   3   1   1   1', sizes, formats, ...lines].join('\n')}\n`

/** A ustar archive of files, each with its name, its content and perhaps another type. */
export function tar(...files: [name: string, content: string, type?: string][]): Buffer {
  const blocks = files.flatMap(([name, content, type = '0']) => {
    const [header, body] = [Buffer.alloc(512), Buffer.from(content)]
    header.write(name, 0, 100)
    header.write(body.length.toString(8).padStart(11, '0'), 124)
    header.write(`        ${type}`, 148)
    header.write('ustar\x0000', 257)
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    )
    return [header, body, Buffer.alloc(-body.length & 511)]
  })
  return Buffer.concat([...blocks, Buffer.alloc(1024)])
}
