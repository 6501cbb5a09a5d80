import { ChollaError, type Matrix } from '@cholla/core'
import { checkChoice, isComplex, MAX_INDEX } from '@cholla/core/internal'
import { type Listing, listingOf } from '../entries/listing.ts'
import { DELIMITERS } from '../read-options.ts'
import { commentLines, formatReal, formatWhole } from '../text/output.ts'
import type { WriteOptions } from '../write-options.ts'
import { isYear } from './doubts.ts'

/** The cells of a table, which holds every entry, zeros too. */
export function formatTable(matrix: Matrix, options: WriteOptions): Iterable<string> {
  const { comment = '', delimiter = ',', field, symmetry = 'general' } = options
  checkChoice('delimiter', delimiter, DELIMITERS)
  checkChoice('The symmetry of a table', symmetry, ['general'])
  if (field !== undefined)
    checkChoice('The field of a table', field, isComplex(matrix.dtype) ? ['complex'] : ['real', 'integer'])
  const { rows, cols } = matrix
  if (rows * cols === 0 || rows * cols > MAX_INDEX) {
    const message = `A table holds from 1 to ${MAX_INDEX} entries, zeros too, and not ${rows} × ${cols}. Write Matrix Market`
    throw new ChollaError(rows * cols === 0 ? 'INVALID_ARGUMENT' : 'TOO_LARGE', message)
  }
  return cells(listingOf(matrix, { field, symmetry }), comment, delimiter)
}

function* cells(listing: Listing, comment: string, delimiter: string): Generator<string, void> {
  const { rows, cols } = listing.matrix
  yield commentLines('#', comment)
  const isOpeningDoubtful = couldMislead(listing, delimiter)
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      let cell = formatCell(listing, i, j)
      if (i + j === 0 && isOpeningDoubtful && /^-?\d+$/.test(cell)) cell += '.0'
      // Among semicolons or before a lone comma, 1.234 could be a thousand and more.
      if ((delimiter === ';' || (i + j === 0 && isOpeningDoubtful)) && /\.\d{3}$/.test(cell)) cell += '0'
      yield cell + (j < cols - 1 ? delimiter : '\n')
    }
  }
}

function formatCell({ columns, field }: Listing, i: number, j: number): string {
  const { values } = columns
  const position = columns.find(i, j)
  if (field !== 'complex')
    return position < 0 ? '0' : (field === 'integer' ? formatWhole : formatReal)(values[position])
  if (position < 0) return '0+0i'
  const imaginary = formatReal(values[2 * position + 1])
  return `${formatReal(values[2 * position])}${imaginary.startsWith('-') ? '' : '+'}${imaginary}i`
}

/** Whether whole numbers in the first row could pass for a decimal comma, a line of sizes or numbered columns. */
function couldMislead(listing: Listing, delimiter: string): boolean {
  const { cols } = listing.matrix
  if ((delimiter === ',' && cols === 2) || (delimiter === ' ' && cols === 3)) return true
  const first = formatCell(listing, 0, 0)
  return cols > 1 && (first === '0' || isYear(first)) && formatCell(listing, 0, 1) === String(Number(first) + 1)
}
