import { ChollaError, type Matrix } from '@cholla/core'
import { checkChoice, checkObject, checkSquare, invalidArgument, isComplex } from '@cholla/core/internal'
import { canonical, checkMatrix, toGeneral } from '@cholla/sparse/internal'
import { type Columns, columnsOf, forEachEntry } from './columns.ts'
import { type FileSymmetry, isListed, mirrorSigns, SYMMETRIES } from './symmetry.ts'

export interface WriteOptions {
  /** Text for the head of the file. Each of its lines becomes a comment line. */
  comment?: string
  /** By default it follows the dtype. `'integer'` needs whole values, and `'pattern'` drops those of a sparse matrix. */
  field?: 'real' | 'integer' | 'complex' | 'pattern'
  /** By default that of a sparse matrix, and `'general'` for a dense one. The entries must have it exactly. */
  symmetry?: 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian'
}

type Field = NonNullable<WriteOptions['field']>

/** Text is handed on in pieces of about this length, which stay in the engine's young generation. */
const PIECE_LENGTH = 2 ** 16

/** The bytes of a Matrix Market file, in chunks. The arguments are checked at once, and read as the chunks are taken. */
export function formatMatrix(matrix: Matrix, options: WriteOptions = {}): IterableIterator<Uint8Array<ArrayBuffer>> {
  checkMatrix('matrix', matrix)
  checkObject('options', options)
  const { comment = '', field = isComplex(matrix.dtype) ? 'complex' : 'real' } = options
  if (typeof comment !== 'string') throw invalidArgument('comment', 'a string', comment)
  checkChoice('field', field, fieldsFor(matrix))
  const symmetry = chooseSymmetry(matrix, field, options.symmetry)
  const columns = checkedColumns(matrix, symmetry)
  if (field === 'integer') checkWhole(columns)

  const coordinate = matrix.format === 'csc'
  const sizes = `${matrix.rows} ${matrix.cols}${coordinate ? ` ${countListed(columns, symmetry)}` : ''}`
  const written = symmetry === 'hermitian' && field !== 'complex' ? 'symmetric' : symmetry
  const banner = `%%MatrixMarket matrix ${coordinate ? 'coordinate' : 'array'} ${field} ${written}`
  return chunks(`${banner}\n${commentLines(comment)}${sizes}\n`, columns, symmetry, (i, j, position) => {
    if (field === 'pattern') return `${i + 1} ${j + 1}\n`
    const value = formatValue(columns, field, position)
    return coordinate ? `${i + 1} ${j + 1} ${value}\n` : `${value}\n`
  })
}

function fieldsFor({ format, dtype }: Matrix): Field[] {
  const fields: Field[] = isComplex(dtype) ? ['complex'] : ['real', 'integer']
  return format === 'csc' ? [...fields, 'pattern'] : fields
}

function chooseSymmetry(matrix: Matrix, field: Field, requested: FileSymmetry | undefined): FileSymmetry {
  if (requested === undefined) return matrix.format === 'csc' ? matrix.symmetry : 'general'
  checkChoice('symmetry', requested, SYMMETRIES)
  if (requested !== 'general') checkSquare(`A ${requested} matrix`, matrix)
  if (field === 'pattern' && requested === 'skew-symmetric') {
    throw new ChollaError('INVALID_ARGUMENT', 'A pattern has no signs, so it cannot be skew-symmetric')
  }
  return requested
}

/** The entries to write, checked to have `symmetry`, so that the triangle which is left out loses nothing. */
function checkedColumns(matrix: Matrix, symmetry: FileSymmetry): Columns {
  const isStoredSo = matrix.format === 'csc' && matrix.symmetry === symmetry
  const sorted = matrix.format === 'csc' ? canonical(matrix) : matrix
  const columns = columnsOf(sorted.format === 'dense' || isStoredSo ? sorted : toGeneral(sorted))
  if (symmetry === 'general') return columns
  const { values } = columns
  const signs = mirrorSigns(symmetry).slice(0, isComplex(matrix.dtype) ? 2 : 1)
  forEachEntry(columns, (i, j, position) => {
    if (isStoredSo && i !== j) return
    const mirror = columns.find(j, i)
    for (let part = 0; part < signs.length; part++) {
      const expected = signs[part] * values[signs.length * position + part]
      const found = mirror < 0 ? 0 : values[signs.length * mirror + part]
      if (found === expected || (signs[part] > 0 && Object.is(found, expected))) continue
      const message = `The matrix is not exactly ${symmetry} at entry (${i}, ${j}), counting from 0. Write it as 'general'`
      throw new ChollaError('NOT_SYMMETRIC', message)
    }
  })
  return columns
}

function checkWhole(columns: Columns): void {
  forEachEntry(columns, (i, j, position) => {
    const value = columns.values[position]
    if (!Number.isInteger(value)) throw invalidArgument(`With field 'integer', entry (${i}, ${j})`, 'whole', value)
  })
}

function countListed(columns: Columns, symmetry: FileSymmetry): number {
  let count = 0
  forEachEntry(columns, (i, j) => {
    if (isListed(symmetry, i, j)) count++
  })
  return count
}

/** Breaks at every character that some reader takes for the end of a line. */
function commentLines(comment: string): string {
  if (comment === '') return ''
  return comment
    .split(/\r\n|(?!\t)[\p{Cc}\p{Zl}\p{Zp}]/u)
    .map((line) => `${`% ${line}`.trimEnd()}\n`)
    .join('')
}

function formatValue({ values }: Columns, field: Field, position: number): string {
  if (field === 'complex') return `${formatReal(values[2 * position])} ${formatReal(values[2 * position + 1])}`
  return field === 'integer' ? BigInt(values[position]).toString() : formatReal(values[position])
}

/** The shortest text that reads back as the same double. */
function formatReal(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value)
}

function* chunks(
  head: string,
  columns: Columns,
  symmetry: FileSymmetry,
  formatEntry: (i: number, j: number, position: number) => string,
): IterableIterator<Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder()
  let text = head
  for (let j = 0; j < columns.count; j++) {
    for (let position = columns.start(j), end = columns.end(j); position < end; position++) {
      if (text.length >= PIECE_LENGTH) {
        yield encoder.encode(text)
        text = ''
      }
      const i = columns.rowAt(position, j)
      if (isListed(symmetry, i, j)) text += formatEntry(i, j, position)
    }
  }
  yield encoder.encode(text)
}
