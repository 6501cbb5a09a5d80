import type { ChollaError, DType, SparseMatrix } from '@cholla/core'
import { isComplex, widthOf } from '@cholla/core/internal'
import { compressOwned, type Triplets } from '@cholla/sparse/internal'
import { parseError } from '../errors.ts'
import { grown, withImaginaryZeros } from './arrays.ts'
import { type FileSymmetry, mirrorSigns } from './symmetry.ts'

type Listed = Triplets & { readonly values: Float64Array }

export interface Shape {
  readonly rows: number
  readonly cols: number
  readonly symmetry: FileSymmetry
}

/** The entries that a file lists. Unless the matrix is general, an entry also stands for its mirror image. */
export class EntryList {
  row: Int32Array = new Int32Array(0)
  col: Int32Array = new Int32Array(0)
  values: Float64Array = new Float64Array(0)
  /** The numbers in one value. */
  readonly width: number
  /** The sign of row − column in the first entry off the diagonal, which tells the triangle that the file holds. */
  protected side = 0
  /** The line of each entry in the other triangle, and 0 for the rest. Empty while there is no such entry. */
  private strayLines: Float64Array = new Float64Array(0)
  private readonly shape: Shape
  /** How a file of this format says that it lists both triangles. */
  private readonly remedy: string

  constructor(shape: Shape, width: number, remedy: string) {
    this.shape = shape
    this.width = width
    this.remedy = remedy
  }

  finish(dtype: DType): SparseMatrix {
    const { rows, cols, symmetry } = this.shape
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

  /** Notes which triangle entry `k` lies in, so that a position given in both can be traced to its line. */
  noteSide(k: number, line: number): void {
    const side = Math.sign(this.row[k] - this.col[k])
    if (side === 0 || this.shape.symmetry === 'general') return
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
      `the file holds both triangles: (${i}, ${j}) and (${j}, ${i}). A ${this.shape.symmetry} file lists only one ` +
        `of the two. If it lists the whole matrix, ${this.remedy}`,
    )
  }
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
