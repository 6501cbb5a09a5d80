import { ChollaError, type DType, type SparseMatrix, type Values } from '@cholla/core'
import {
  allocate,
  bytesPerEntry,
  checkFactorFits,
  type FactorLimit,
  firstAtLeast,
  isComplex,
  widthOf,
} from '@cholla/core/internal'
import { allocateFor, checkInRange, type Execution, execute } from '@cholla/dense/internal'
import { permute } from '@cholla/sparse'
import { canonical, checkSparse, csc, inversePermutation } from '@cholla/sparse/internal'
import { pivotCount, rowCount, type Structure } from '@cholla/symbolic/internal'
import { diagonalOf, extractLower } from '../storage/extract.ts'
import { numberingOf } from '../storage/numbering.ts'
import type { Panels } from '../storage/panels.ts'
import { rectanglesAt } from '../storage/panels.ts'
import { treeOf } from '../storage/tree.ts'
import { PROGRAM } from '../tasks/program.ts'
import { inverseScheduleOf } from './tasks.ts'

/** The entries of A⁻¹ where L or Lᴴ has one, in the numbering of A. Later changes to the factor do not reach it. */
export interface SelectedInverse<D extends DType = DType> {
  /** The diagonal, which is real: one number for each unknown. If A is a precision, these are the marginal variances. */
  diagonal(): Values<D>
  /**
   * The entries as a sparse matrix: all of them, or those at the stored positions of `pattern`, such as A. A position
   * where L has no entry gets `PATTERN_MISMATCH`.
   */
  matrix(pattern?: SparseMatrix): SparseMatrix<D>
}

export function selectedInverse(
  execution: Execution,
  structure: Structure,
  l: Panels,
  limit: FactorLimit,
): SelectedInverse {
  const { fronts } = structure
  const panelAt = rectanglesAt(fronts)
  checkFactorFits(bytesPerEntry(l.dtype) * panelAt[fronts.count], limit)
  const z = {
    dtype: l.dtype,
    fronts,
    layout: { panelAt },
    data: allocateFor(execution, panelAt[fronts.count]),
    isTiled: false,
  }
  const { graph, table } = inverseScheduleOf(fronts)
  execute(execution, PROGRAM, graph, { kind: 'inverse', l, z, table })
  // No entry of a definite matrix is larger than its diagonal.
  const diagonal = diagonalByUnknown(structure, z)
  checkInRange('inverse', { dtype: z.dtype, data: diagonal })
  return {
    diagonal: () => diagonal.slice(),
    matrix: (pattern) => (pattern === undefined ? whole(structure, z) : entriesAt(structure, z, pattern)),
  }
}

function diagonalByUnknown({ n, order }: Structure, z: Panels): Values {
  const diagonal = z.data instanceof Float32Array ? new Float32Array(n) : new Float64Array(n)
  const byPivot = diagonalOf(z)
  for (let k = 0; k < n; k++) diagonal[order[k]] = byPivot[k]
  return diagonal
}

function symmetryFor(dtype: DType): 'hermitian' | 'symmetric' {
  return isComplex(dtype) ? 'hermitian' : 'symmetric'
}

function whole(structure: Structure, z: Panels): SparseMatrix {
  return permute(
    { ...extractLower(z, structure), symmetry: symmetryFor(z.dtype) },
    inversePermutation(structure.permutation),
  )
}

function entriesAt(structure: Structure, z: Panels, given: SparseMatrix): SparseMatrix {
  checkSparse('pattern', given)
  const { n } = structure
  if (given.rows !== n || given.cols !== n) {
    throw new ChollaError('PATTERN_MISMATCH', `The factor is ${n} × ${n}, but pattern is ${given.rows} × ${given.cols}`)
  }
  const { colPtr, rowIndex } = canonical(given)
  const { pivotOf } = numberingOf(structure)
  const width = widthOf(z.dtype)
  const values = allocate(z.dtype, colPtr[n])
  for (let col = 0, p = 0; col < n; col++) {
    for (const j = pivotOf[col]; p < colPtr[col + 1]; p++) {
      const i = pivotOf[rowIndex[p]]
      const at = addressOf(z, Math.max(i, j), Math.min(i, j))
      if (at < 0) throw outsideFactor(rowIndex[p], col)
      values[width * p] = z.data[width * at]
      if (width === 2) values[2 * p + 1] = i < j ? -z.data[2 * at + 1] : z.data[2 * at + 1]
    }
  }
  const pattern = { rows: n, cols: n, colPtr: colPtr.slice(), rowIndex: rowIndex.slice() }
  return csc(z.dtype, pattern, values, given.symmetry === 'general' ? 'general' : symmetryFor(z.dtype))
}

/** −1 if the entry is not stored. */
function addressOf({ fronts, layout }: Panels, row: number, col: number): number {
  const { firstColumn, boundaryPtr, boundary } = fronts
  const f = treeOf(fronts).ownerOf(col)
  const column = layout.panelAt[f] + (col - firstColumn[f]) * rowCount(fronts, f)
  if (row < firstColumn[f + 1]) return column + row - firstColumn[f]
  const at = firstAtLeast(boundary, boundaryPtr[f], boundaryPtr[f + 1], row)
  return at < boundaryPtr[f + 1] && boundary[at] === row ? column + pivotCount(fronts, f) + at - boundaryPtr[f] : -1
}

function outsideFactor(row: number, col: number): ChollaError {
  return new ChollaError(
    'PATTERN_MISMATCH',
    `Entry (${row}, ${col}) of the inverse (counting from 0) is outside the pattern of the factor. ` +
      'Store an explicit zero there in A, or use solveSparse',
  )
}
