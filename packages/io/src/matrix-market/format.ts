import { countListed, type Listing } from '../entries/listing.ts'
import { isListed } from '../entries/symmetry.ts'
import { commentLines, formatReal, formatWhole } from '../text/output.ts'

/** The lines of a Matrix Market file: coordinates for a sparse matrix, and an array for a dense one. */
export function* formatMatrixMarket(listing: Listing, comment: string): Generator<string, void> {
  const { matrix, columns, field, symmetry } = listing
  const coordinate = matrix.format === 'csc'
  yield `%%MatrixMarket matrix ${coordinate ? 'coordinate' : 'array'} ${field} ${symmetry}\n`
  yield commentLines('%', comment)
  yield `${matrix.rows} ${matrix.cols}${coordinate ? ` ${countListed(columns, symmetry)}` : ''}\n`
  for (let j = 0; j < columns.count; j++) {
    for (let position = columns.start(j), end = columns.end(j); position < end; position++) {
      const i = columns.rowAt(position, j)
      if (!isListed(symmetry, i, j)) continue
      if (field === 'pattern') yield `${i + 1} ${j + 1}\n`
      else yield `${coordinate ? `${i + 1} ${j + 1} ` : ''}${formatValue(listing, position)}\n`
    }
  }
}

function formatValue({ columns: { values }, field }: Listing, position: number): string {
  if (field === 'complex') return `${formatReal(values[2 * position])} ${formatReal(values[2 * position + 1])}`
  return field === 'integer' ? formatWhole(values[position]) : formatReal(values[position])
}
