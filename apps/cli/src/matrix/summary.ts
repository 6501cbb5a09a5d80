import { isComplex } from '@cholla/core/internal'
import type { DType, Matrix, Symmetry } from 'cholla'
import { count, counted } from '../output/print.ts'
import { forEachStored, storedAt, storesOneTriangle } from './entries.ts'

export interface MatrixSummary {
  name: string
  format: 'sparse' | 'dense'
  rows: number
  cols: number
  /** In the whole matrix, both triangles counted. */
  entries: number
  dtype: DType
  symmetry: Symmetry
}

export function summarize(name: string, a: Matrix): MatrixSummary {
  const { rows, cols, dtype } = a
  const format = a.format === 'csc' ? 'sparse' : 'dense'
  return { name, format, rows, cols, entries: countEntries(a), dtype, symmetry: symmetryOf(a) }
}

export function describeMatrix({ format, rows, cols, entries, dtype, symmetry }: MatrixSummary): string {
  return `${count(rows)} × ${count(cols)}, ${format}, ${symmetry}, ${dtype}, ${counted(entries, 'entry', 'entries')}`
}

export function countEntries(a: Matrix): number {
  if (a.format === 'dense') return a.rows * a.cols
  if (!storesOneTriangle(a)) return a.rowIndex.length
  let entries = 0
  forEachStored(a, (i, j) => {
    entries += i === j ? 1 : 2
  })
  return entries
}

/** The symmetry that the values have exactly, whatever the file's banner says. */
function symmetryOf(a: Matrix): Symmetry {
  if (a.format === 'csc' && a.symmetry !== 'general') return a.symmetry
  let symmetric = a.rows === a.cols
  let hermitian = symmetric && isComplex(a.dtype)
  forEachStored(a, (i, j, re, im) => {
    if (!symmetric && !hermitian) return
    const [mirrorRe, mirrorIm] = storedAt(a, j, i)
    symmetric &&= re === mirrorRe && im === mirrorIm
    hermitian &&= re === mirrorRe && im === -mirrorIm
  })
  if (hermitian) return 'hermitian'
  return symmetric ? 'symmetric' : 'general'
}
