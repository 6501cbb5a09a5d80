import { type DenseMatrix, type DType, dense } from '@cholla/core'
import { isComplex, widthOf, zeros } from '@cholla/core/internal'
import { grown, withImaginaryZeros } from '../entries/arrays.ts'
import { isListed, mirrorSigns } from '../entries/symmetry.ts'
import type { Scanner } from '../text/scanner.ts'
import { type Body, readValue } from './body.ts'
import type { Header } from './header.ts'

/** Values down the columns: all of them, or those of the lower triangle. */
export class ArrayBody implements Body {
  private readonly header: Header
  private readonly width: number
  private values: Float64Array = new Float64Array(0)

  constructor(header: Header) {
    this.header = header
    this.width = header.field === 'complex' ? 2 : 1
  }

  reserve(capacity: number): void {
    this.values = grown(this.values, this.width * capacity)
  }

  readEntry(scanner: Scanner, k: number): void {
    readValue(scanner, this.values, this.width, k)
  }

  finish(dtype: DType): DenseMatrix {
    const { rows, cols, symmetry } = this.header
    const data = isComplex(dtype) && this.width === 1 ? withImaginaryZeros(this.values) : this.values
    return symmetry === 'general' ? dense({ rows, cols, data, dtype }) : mirrored(this.header, data, dtype)
  }
}

/** The full matrix whose lower triangle is `packed`. */
function mirrored({ rows: n, symmetry }: Header, packed: Float64Array, dtype: DType): DenseMatrix {
  const a = zeros(dtype, n, n)
  const width = widthOf(dtype)
  const signs = mirrorSigns(symmetry)
  for (let j = 0, from = 0; j < n; j++) {
    for (let i = isListed(symmetry, j, j) ? j : j + 1; i < n; i++) {
      for (let part = 0; part < width; part++, from++) {
        a.data[width * (j + i * n) + part] = signs[part] * packed[from]
        a.data[width * (i + j * n) + part] = packed[from]
      }
    }
  }
  return a
}
