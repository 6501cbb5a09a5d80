import { ChollaError, type Matrix } from '@cholla/core'
import { checkChoice, checkOptionKeys, invalidArgument } from '@cholla/core/internal'
import { checkMatrix } from '@cholla/sparse/internal'
import { listingOf } from './entries/listing.ts'
import { formatMatrixMarket } from './matrix-market/format.ts'
import { formatBoeing } from './rutherford-boeing/format.ts'
import { formatTable } from './table/format.ts'
import { encoded } from './text/output.ts'
import type { WriteOptions } from './write-options.ts'

const FORMATS = ['matrix-market', 'rutherford-boeing', 'harwell-boeing', 'table'] as const

/** The bytes of a file, in chunks. The arguments are checked at once, and read as the chunks are taken. */
export function formatMatrix(matrix: Matrix, options: WriteOptions = {}): IterableIterator<Uint8Array<ArrayBuffer>> {
  checkMatrix('matrix', matrix)
  checkOptionKeys(options, ['format', 'comment', 'field', 'symmetry', 'delimiter'], 'Writing')
  const { format = 'matrix-market', comment = '', delimiter } = options
  checkChoice('format', format, FORMATS)
  if (typeof comment !== 'string') throw invalidArgument('comment', 'a string', comment)
  if (format === 'table') return encoded(formatTable(matrix, options))
  if (delimiter !== undefined) throw new ChollaError('INVALID_ARGUMENT', `Only a table has a delimiter, not ${format}`)
  const listing = listingOf(matrix, options)
  return encoded(
    format === 'matrix-market' ? formatMatrixMarket(listing, comment) : formatBoeing(listing, comment, format),
  )
}
