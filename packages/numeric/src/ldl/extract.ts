/** The factors of A itself, from those of S A S: L becomes S⁻¹ L S, and D becomes S⁻¹ D S⁻¹. */
import type { DenseMatrix, DType, SparseMatrix } from '@cholla/core'
import { copyOf, widthOf } from '@cholla/core/internal'
import { checkInRange, type PivotBlock } from '@cholla/dense/internal'
import { sparse } from '@cholla/sparse'
import { allocateIndices } from '@cholla/sparse/internal'
import { divideColumnsByPivots } from '../solve/diagonal.ts'
import { conjugate, scaleRows } from '../solve/rows.ts'
import { type InversePivots, listRows, longestFront, panelOf } from '../storage/panels.ts'
import type { Pivoted } from './collect.ts'
import { entryOf, pivotAt } from './pivots.ts'

/** L without its zeros. */
export function unitLower({ panels, order, entries }: Pivoted, scale: Float64Array): SparseMatrix {
  const { dtype, fronts } = panels
  const width = widthOf(dtype)
  const [row, col, values] = [allocateIndices(entries), allocateIndices(entries), new Float64Array(width * entries)]
  const rows = new Int32Array(longestFront(fronts))
  let count = 0
  for (let f = 0; f < fronts.count; f++) {
    listRows(fronts, f, rows)
    const matrix = panelOf(panels, f)
    for (let j = 0; j < matrix.cols; j++) {
      for (let i = j, at = width * (matrix.offset + j + j * matrix.ld); i < matrix.rows; i++, at += width) {
        if (matrix.data[at] === 0 && matrix.data[at + width - 1] === 0) continue
        row[count] = rows[i]
        col[count] = rows[j]
        const factor = scale[order[col[count]]] / scale[order[row[count]]]
        for (let part = 0; part < width; part++) values[width * count + part] = factor * matrix.data[at + part]
        count++
      }
    }
  }
  const triplets = {
    row: row.subarray(0, count),
    col: col.subarray(0, count),
    values: values.subarray(0, width * count),
  }
  return sparse({ rows: order.length, cols: order.length, dtype, ...triplets })
}

/** D, with the changes to its pivots in the third row. */
function unscaled({ d, order }: Pivoted, scale: Float64Array): DenseMatrix {
  const copy = copyOf(d)
  const width = widthOf(d.dtype)
  for (let k = 0; k < order.length; k++) {
    for (let at = 0; at < 3 * width; at++) {
      const other = Math.floor(at / width) === 1 ? Math.min(k + 1, order.length - 1) : k
      copy.data[3 * width * k + at] = d.data[3 * width * k + at] / scale[order[k]] / scale[order[other]]
    }
  }
  return copy
}

/** X = D X or D⁻¹ X, for a compact X. */
export function applyDiagonal<D extends DType>(
  x: DenseMatrix<D>,
  { panels, order, d }: Pivoted,
  scale: Float64Array,
  isInverse: boolean,
): DenseMatrix<D> {
  const width = widthOf(x.dtype)
  const inverse = panels.inverse as InversePivots
  const entries = isInverse ? inverse.entries : (d.data as Float64Array).filter((_, at) => at % (3 * width) < 2 * width)
  const scales = Float64Array.from(order, (i) => (isInverse ? scale[i] : 1 / scale[i]))
  scaleRows(x, scales)
  divideColumnsByPivots({ ...inverse, entries }, x)
  if (!inverse.hermitian) conjugate(x)
  scaleRows(x, scales)
  checkInRange('result', x)
  return x
}

export function pivotBlocks(pivoted: Pivoted, scale: Float64Array, hermitian: boolean): PivotBlock[] {
  const d = unscaled(pivoted, scale)
  const blocks: PivotBlock[] = []
  for (let k = 0; k < d.cols; k += blocks[blocks.length - 1].order) blocks.push(pivotAt(d, k, hermitian))
  return blocks
}

/** With both triangles stored. */
export function blockDiagonal(dtype: DType, blocks: readonly PivotBlock[]): SparseMatrix {
  const [row, col, values]: number[][] = [[], [], []]
  let n = 0
  for (const { order, entries } of blocks) {
    for (const [place, { re, im }] of entries.entries()) {
      row.push(n + (place % 2))
      col.push(n + (place >> 1))
      values.push(...[re, im].slice(0, widthOf(dtype)))
    }
    n += order
  }
  return sparse({ rows: n, cols: n, row, col, values, dtype })
}

/** What was added to the diagonal of A in place of a pivot that was too small. */
export function perturbations(pivoted: Pivoted, scale: Float64Array): SparseMatrix {
  const { order, panels } = pivoted
  const d = unscaled(pivoted, scale)
  const [row, values]: number[][] = [[], []]
  for (let k = 0; k < order.length; k++) {
    const { re, im } = entryOf(d, 2, k)
    if (re === 0 && im === 0) continue
    row.push(order[k])
    values.push(...[re, im].slice(0, widthOf(d.dtype)))
  }
  return sparse({ rows: order.length, cols: order.length, row, col: row, values, dtype: panels.dtype })
}
