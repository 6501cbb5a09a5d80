/** What a writer is to list of a matrix, checked to lose nothing. */
import { ChollaError, type Matrix } from '@cholla/core'
import { checkChoice, checkSquare, invalidArgument, isComplex } from '@cholla/core/internal'
import { canonical, toGeneral } from '@cholla/sparse/internal'
import type { WriteOptions } from '../write-options.ts'
import { type Columns, columnsOf, forEachEntry } from './columns.ts'
import { type FileSymmetry, isListed, mirrorSigns, SYMMETRIES } from './symmetry.ts'

export type Field = NonNullable<WriteOptions['field']>

export interface Listing {
  readonly matrix: Matrix
  readonly columns: Columns
  readonly field: Field
  readonly symmetry: FileSymmetry
}

export function listingOf(matrix: Matrix, options: WriteOptions): Listing {
  const { field = isComplex(matrix.dtype) ? 'complex' : 'real' } = options
  checkChoice('field', field, fieldsFor(matrix))
  const symmetry = chooseSymmetry(matrix, field, options.symmetry)
  const columns = checkedColumns(matrix, symmetry)
  if (field === 'integer') checkWhole(columns)
  return { matrix, columns, field, symmetry: symmetry === 'hermitian' && field !== 'complex' ? 'symmetric' : symmetry }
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

export function countListed(columns: Columns, symmetry: FileSymmetry): number {
  let count = 0
  forEachEntry(columns, (i, j) => {
    if (isListed(symmetry, i, j)) count++
  })
  return count
}
