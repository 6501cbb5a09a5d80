/** An elemental matrix is a sum of small dense ones, each on a list of variables. */
import type { DType, SparseMatrix } from '@cholla/core'
import { widthOf } from '@cholla/core/internal'
import { grown } from '../entries/arrays.ts'
import { EntryList } from '../entries/entry-list.ts'
import { isListed, mirrorSigns } from '../entries/symmetry.ts'
import { parseError } from '../errors.ts'
import { checkSize } from '../limits.ts'
import type { ReadOptions } from '../read-options.ts'
import type { Header } from './header.ts'
import type { SectionReader } from './section.ts'
import { readIndices, readPointers, readValues } from './structure.ts'

export async function readElements(
  reader: SectionReader,
  header: Header,
  dtype: DType,
  limits: ReadOptions,
): Promise<SparseMatrix> {
  const { rows: n, cols: elements, symmetry, numbers } = header
  // A rectangular element has a list of rows and then one of columns.
  const lists = header.isRectangular ? 2 : 1
  const pointers = await readPointers(reader, header, lists * elements, header.indices)
  const variables = await readIndices(reader, header, header.indices)
  const listAt = (k: number): Int32Array => variables.subarray(pointers[k], pointers[k + 1])
  function forEachElement(visit: (rows: Int32Array, cols: Int32Array) => void): void {
    for (let e = 0; e < elements; e++) visit(listAt(lists * e), listAt(lists * e + lists - 1))
  }

  let entries = 0
  forEachElement(({ length: m }, cols) => {
    entries += symmetry === 'general' ? m * cols.length : (m * (symmetry === 'skew-symmetric' ? m - 1 : m + 1)) / 2
  })
  checkSize({ rows: n, cols: n, entries }, limits, header.line)
  if (numbers > 0 && header.elementValues > 0 && header.elementValues !== entries) {
    throw parseError(
      header.line,
      `the header promises ${header.elementValues} values, but the elements hold ${entries}`,
    )
  }

  const list = new EntryList({ rows: n, cols: n, symmetry }, Math.max(numbers, 1), 'give it the type U')
  list.values = await readValues(reader, header, entries)
  list.row = grown(list.row, entries)
  list.col = grown(list.col, entries)
  const { row, col, values, width } = list
  const signs = mirrorSigns(symmetry)
  let k = 0
  forEachElement((rows, cols) => {
    for (let b = 0; b < cols.length; b++) {
      for (let a = symmetry === 'general' ? 0 : b; a < rows.length; a++) {
        if (!isListed(symmetry, a, b)) continue
        const isMirrored = symmetry !== 'general' && a !== b && rows[a] <= cols[b]
        row[k] = isMirrored ? cols[b] : rows[a]
        col[k] = isMirrored ? rows[a] : cols[b]
        // A variable that an element lists twice puts both an entry and its mirror image on the diagonal.
        for (let part = 0; isMirrored && part < width; part++)
          values[width * k + part] *= signs[part] + +(row[k] === col[k])
        k++
      }
    }
  })
  const matrix = list.finish(dtype)
  if (numbers === 0) for (let p = 0; p < matrix.values.length; p += widthOf(dtype)) matrix.values[p] = 1
  return matrix
}
