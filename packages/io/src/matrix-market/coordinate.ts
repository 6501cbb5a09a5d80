import type { ChollaError, DType, SparseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import { compressOwned, type Triplets } from '@cholla/sparse/internal'
import { parseError } from '../errors.ts'
import type { Scanner } from '../text/scanner.ts'
import { type Body, grown, readValue, withImaginaryZeros } from './body.ts'
import type { Header } from './header.ts'
import { readPlainEntries } from './plain-entries.ts'
import { mirrorSigns } from './symmetry.ts'

type Listed = Triplets & { readonly values: Float64Array }

/** One entry a line, with its indices. Unless the matrix is general, an entry also stands for its mirror image. */
export class CoordinateBody implements Body {
  private readonly header: Header
  private readonly width: number
  private row: Int32Array = new Int32Array(0)
  private col: Int32Array = new Int32Array(0)
  private values: Float64Array = new Float64Array(0)
  /** The sign of row − column in the first entry off the diagonal, which tells the triangle that the file holds. */
  private side = 0
  /** The line of each entry in the other triangle, and 0 for the rest. Empty while there is no such entry. */
  private strayLines: Float64Array = new Float64Array(0)

  constructor(header: Header) {
    this.header = header
    this.width = header.field === 'complex' ? 2 : 1
  }

  reserve(capacity: number): void {
    this.row = grown(this.row, capacity)
    this.col = grown(this.col, capacity)
    this.values = grown(this.values, this.width * capacity)
  }

  readPlainEntries(scanner: Scanner, k: number): number {
    const { object, field, symmetry, rows, cols } = this.header
    if (object === 'vector') return k
    const numbers = field === 'pattern' ? 0 : this.width
    // Until the triangle is known only the diagonal is plain.
    const below = symmetry === 'general' || this.side > 0
    const above = symmetry === 'general' || this.side < 0
    return readPlainEntries(scanner, { rows, cols, numbers, below, above }, this.row, this.col, this.values, k)
  }

  readEntry(scanner: Scanner, k: number): void {
    const { header } = this
    const i = readIndex(scanner, 'the row index', header.rows)
    const j = header.object === 'vector' ? 0 : readIndex(scanner, 'the column index', header.cols)
    this.row[k] = i
    this.col[k] = j
    if (header.field === 'pattern') this.values[k] = 1
    else readValue(scanner, this.values, this.width, k)
    if (i !== j && header.symmetry !== 'general') this.noteSide(i > j ? 1 : -1, k, scanner.line)
  }

  finish(dtype: DType): SparseMatrix {
    const { rows, cols, symmetry } = this.header
    const widens = isComplex(dtype) && this.width === 1
    const values = widens ? withImaginaryZeros(this.values) : this.values
    const listed = { dtype, rows, cols, row: this.row, col: this.col, values }
    const refusal = (first: number, second: number): ChollaError => this.bothTriangles(first, second)
    if (symmetry === 'general') return compressOwned({ ...listed, symmetry })

    if (symmetry === 'skew-symmetric' || (symmetry === 'hermitian' && this.hasComplexDiagonal())) {
      // No triangular storage can hold these. Folding them into one serves only to find a position given twice.
      if (this.strayLines.length > 0) compressOwned({ ...listed, symmetry: 'symmetric' }, refusal)
      return compressOwned(withMirrorImages({ ...listed, symmetry: 'general' }, mirrorSigns(symmetry)))
    }
    // Real values make the two symmetries one, so they take the name that Cholesky needs.
    const stored = this.width === 2 ? symmetry : widens ? 'hermitian' : 'symmetric'
    return compressOwned({ ...listed, symmetry: stored }, refusal)
  }

  private noteSide(side: number, k: number, line: number): void {
    this.side ||= side
    if (side === this.side) return
    if (k >= this.strayLines.length) this.strayLines = grown(this.strayLines, this.row.length)
    this.strayLines[k] = line
  }

  private hasComplexDiagonal(): boolean {
    return this.width === 2 && this.row.some((i, k) => i === this.col[k] && this.values[2 * k + 1] !== 0)
  }

  private bothTriangles(first: number, second: number): ChollaError {
    const k = this.strayLines[first] ? first : second
    const [i, j] = [this.row[k] + 1, this.col[k] + 1]
    return parseError(
      this.strayLines[k],
      `the file holds both triangles: (${i}, ${j}) and (${j}, ${i}). A ${this.header.symmetry} file lists only one ` +
        "of the two. If it lists the whole matrix, write 'general' in the banner",
    )
  }
}

/** Reads an index from 1 to `size`, and returns it counted from 0. */
function readIndex(scanner: Scanner, what: string, size: number): number {
  const index = scanner.integer(what)
  if (index >= 1 && index <= size) return index - 1
  throw scanner.error(
    index === 0
      ? `${what} is 0, but Matrix Market counts from 1. If the file is zero-based, add 1 to every index`
      : `${what} ${index} is out of range: it must be from 1 to ${size}`,
  )
}

/** Adds the mirror image of each entry off the diagonal. */
function withMirrorImages(listed: Listed, signs: readonly number[]): Listed {
  const width = widthOf(listed.dtype)
  const count = listed.row.length
  const total = listed.row.reduce((sum, i, k) => (i === listed.col[k] ? sum : sum + 1), count)
  const row = grown(listed.row, total)
  const col = grown(listed.col, total)
  const values = grown(listed.values, width * total)
  for (let k = 0, image = count; k < count; k++) {
    if (row[k] === col[k]) continue
    row[image] = col[k]
    col[image] = row[k]
    for (let part = 0; part < width; part++) values[width * image + part] = signs[part] * values[width * k + part]
    image++
  }
  return { ...listed, row, col, values }
}
