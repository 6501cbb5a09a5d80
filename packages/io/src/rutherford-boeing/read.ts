/** Harwell-Boeing files, and Rutherford-Boeing files, which are the same without right-hand sides. */
import { ChollaError, type DType, dense, type Matrix, type SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import { grown, withImaginaryZeros } from '../entries/arrays.ts'
import { EntryList } from '../entries/entry-list.ts'
import { quote } from '../errors.ts'
import { checkSize } from '../limits.ts'
import { chooseDType, type ReadOptions } from '../read-options.ts'
import type { Scanner } from '../text/scanner.ts'
import { readElements } from './elements.ts'
import { type Header, readHeader } from './header.ts'
import { SectionReader } from './section.ts'
import { readIndices, readPointers, readValues } from './structure.ts'

export async function readBoeing(scanner: Scanner, linesBeforeType: number, options: ReadOptions): Promise<Matrix> {
  const { member, onProgress } = options
  const header = await readHeader(scanner, linesBeforeType, options)
  const dtype = chooseDType(header.numbers === 2, options.dtype)
  if (member !== undefined && (member !== 'b' || !header.rightHandSides)) {
    const held = header.rightHandSides ? "Its right-hand sides are the member 'b'" : 'It holds no right-hand sides'
    throw new ChollaError('INVALID_ARGUMENT', `The file has no member ${quote(member)}. ${held}`)
  }
  const reader = new SectionReader(scanner, () =>
    onProgress?.({ phase: 'read', fraction: scanner.line / header.lines }),
  )
  const matrix = header.isElemental
    ? await readElements(reader, header, dtype, options)
    : await readColumns(reader, header, dtype, 'values')
  const result = member === undefined ? matrix : await readRightHandSides(reader, header, dtype, options)

  if (header.rightHandSides) {
    // Guesses and solutions may follow them, and the checksum of gzip comes last.
    while (await scanner.nextBlock());
  } else {
    const extra = await scanner.nextText()
    if (extra !== undefined) throw scanner.error(`the file is too long: ${quote(extra)} follows the matrix`)
  }
  return result
}

async function readColumns(
  reader: SectionReader,
  header: Header,
  dtype: DType,
  name: 'values' | 'right-hand sides',
): Promise<SparseMatrix> {
  const list = new EntryList(header, Math.max(header.numbers, 1), 'make U the second letter of its type')
  const pointers = await readPointers(reader, header, header.cols, header.indices)
  let j = 0
  await readIndices(reader, header, header.indices, (indices, start, end) => {
    list.row = indices
    if (list.col.length < indices.length) list.col = grown(list.col, indices.length)
    for (let k = start; k < end; k++) {
      while (pointers[j + 1] <= k) j++
      list.col[k] = j
      list.noteSide(k, reader.scanner.line)
    }
  })
  list.values = await readValues(reader, header, header.indices, name)
  return list.finish(dtype)
}

async function readRightHandSides(
  reader: SectionReader,
  header: Header,
  dtype: DType,
  limits: ReadOptions,
): Promise<Matrix> {
  const { rows, rightHandSides: { isSparse = false, count: cols = 0, indices = 0 } = {} } = header
  if (isSparse && header.isElemental) {
    throw reader.scanner.error('the right-hand sides are given by elements, and only assembled ones are read')
  }
  checkSize({ rows, cols, entries: isSparse ? indices : rows * cols }, limits, reader.scanner.line)
  if (isSparse) return readColumns(reader, { ...header, cols, indices, symmetry: 'general' }, dtype, 'right-hand sides')
  const values = await readValues(reader, header, rows * cols, 'right-hand sides')
  return dense({
    rows,
    cols,
    dtype,
    data: isComplex(dtype) && header.numbers < 2 ? withImaginaryZeros(values) : values,
  })
}
