/** Solves whose right-hand side is sparse. */
import { ChollaError, type DenseMatrix, type DType, type SparseMatrix } from '@cholla/core'
import { allocate, copyInto, copyOf, isComplex, view, widthOf, zeros } from '@cholla/core/internal'
import { adjointOf, allocateFor, type Execution, multiplyAdd, plain, scaledTo } from '@cholla/dense/internal'
import { allocateIndices, compressOwned, conformed, csc, sparseOperand } from '@cholla/sparse/internal'
import { divideColumnsByPivots } from '../solve/diagonal.ts'
import { conjugate, moveRows } from '../solve/rows.ts'
import { solveInPlace } from '../solve/solve.ts'
import { type Factors, numberingOf } from '../storage/numbering.ts'
import { treeOf } from '../storage/tree.ts'
import { applyFronts } from './apply.ts'
import { addPatch, forwardPatches, type Patch } from './forward.ts'

/** A caller's sparse matrix, with both triangles, and complex if `dtype` is. */
export function checkSparseOperand(name: string, given: SparseMatrix, dtype: DType, rows: number): SparseMatrix {
  const checked = sparseOperand(name, given)
  if (checked.rows !== rows) {
    throw new ChollaError('INVALID_ARGUMENT', `${name} must have ${rows} rows, got ${given.rows} × ${given.cols}`)
  }
  if (isComplex(given.dtype) && !isComplex(dtype)) {
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `${name} is complex but the matrix is ${dtype}. Pass its parts as separate columns`,
    )
  }
  return conformed(checked, dtype)
}

/** A checked copy of B in the dtype of the factor, with row i at pivot `pivotOf[i]` and scaled like it. */
function inPivotOrder({ panels, order, scale }: Factors, given: SparseMatrix, pivotOf: Int32Array): SparseMatrix {
  const { dtype } = panels
  const b = checkSparseOperand('B', given, dtype, order.length)
  const rowIndex = b.rowIndex.map((i) => pivotOf[i])
  const values = allocate(dtype, rowIndex.length)
  const shift = widthOf(dtype) - 1
  for (let at = 0; at < values.length; at++) values[at] = b.values[at] * (scale?.[order[rowIndex[at >> shift]]] ?? 1)
  return csc(dtype, { ...b, rowIndex }, values, 'general')
}

/** L⁻¹ B without its zeros, with the rows of both as `lower()` numbers them. */
export function solveLowerSparse(execution: Execution, factors: Factors, given: SparseMatrix): SparseMatrix {
  const { panels, order, scale } = factors
  const { shownAt, pivotOfShown } = numberingOf(factors)
  const width = widthOf(panels.dtype)
  const patches = [...forwardPatches(execution, panels, inPivotOrder(factors, given, pivotOfShown))]
  const most = patches.reduce((sum, { values }) => sum + values.rows * values.cols, 0)
  const [row, col, values] = [allocateIndices(most), allocateIndices(most), allocate('float64', width * most)]
  let count = 0
  for (const { rows, columns, values: y } of patches) {
    for (let j = 0; j < columns.length; j++) {
      for (let i = 0, at = width * (y.offset + j * y.ld); i < rows.length; i++, at += width) {
        if (y.data[at] === 0 && y.data[at + width - 1] === 0) continue
        for (let part = 0; part < width; part++)
          values[width * count + part] = y.data[at + part] / (scale?.[order[rows[i]]] ?? 1)
        row[count] = shownAt[rows[i]]
        col[count++] = columns[j]
      }
    }
  }
  const triplets = {
    row: row.subarray(0, count),
    col: col.subarray(0, count),
    values: values.subarray(0, width * count),
  }
  return compressOwned({ dtype: panels.dtype, rows: given.rows, cols: given.cols, symmetry: 'general', ...triplets })
}

/** The rows `wanted` of A⁻¹ B, or all of them, but for the scaling of those rows. */
export function solveSparse(
  execution: Execution,
  factors: Factors,
  given: SparseMatrix,
  wanted?: Int32Array,
): DenseMatrix {
  const { panels, order } = factors
  const { pivotOf } = numberingOf(factors)
  const tree = treeOf(panels.fronts)
  const patches = [...forwardPatches(execution, panels, inPivotOrder(factors, given, pivotOf))]
  const x = zeros(panels.dtype, (wanted ?? order).length, given.cols)
  if (wanted === undefined) {
    for (const patch of patches) addPatch(divided(factors, patch), x, order)
    solveInPlace(execution, panels, order, x, 'adjoint')
  } else {
    const pivots = wanted.map((i) => pivotOf[i])
    const reach = tree.reachOf(pivots)
    const y = zeros(panels.dtype, tree.numberPivots(reach), given.cols)
    const reached = new Set(reach)
    for (const patch of patches)
      if (reached.has(tree.ownerOf(patch.rows[0]))) addPatch(divided(factors, patch), y, tree.slot)
    applyFronts(execution, panels, { reach, slot: tree.slot }, y, { inverse: true, adjoint: true })
    moveRows(
      x,
      'from',
      y,
      pivots.map((k) => tree.slot[k]),
    )
  }
  if (panels.inverse?.hermitian === false) conjugate(x)
  return x
}

/** S −= Bᴴ A⁻¹ B, or Bᵀ A⁻¹ B if A is complex symmetric, in the lower triangle. With Y = L⁻¹ P B, that is Yᴴ D⁻¹ Y. */
export function subtractCondensed(available: Execution, factors: Factors, given: SparseMatrix, s: DenseMatrix): void {
  const { dtype } = s
  const b = inPivotOrder(factors, given, numberingOf(factors).pivotOf)
  const room = allocateFor(available, s.rows * s.rows)
  for (const patch of forwardPatches(available, factors.panels, b)) {
    const { columns, values: y } = patch
    const execution = scaledTo(available, y.rows * y.cols * y.cols)
    const w = view(dtype, y.rows, y.cols, allocateFor(execution, y.rows * y.cols))
    copyInto(divided(factors, patch).values, w)
    const product = view(dtype, y.cols, y.cols, room)
    multiplyAdd(execution, { alpha: 1, a: adjointOf(w), b: plain(y), beta: 0, c: product, triangle: 'lower' })
    subtractLower(product, columns, s)
  }
}

function subtractLower({ dtype, rows, data }: DenseMatrix, places: Int32Array, s: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0; j < rows; j++) {
    for (let i = j, from = width * (j + j * rows); i < rows; i++) {
      const to = width * (places[i] + places[j] * s.ld)
      for (let part = 0; part < width; part++) s.data[to + part] -= data[from++]
    }
  }
}

/** D⁻¹ times a patch of pivot rows, conjugated if A is complex symmetric. */
function divided({ panels: { inverse } }: Factors, patch: Patch): Patch {
  if (!inverse) return patch
  const values = copyOf(patch.values)
  divideColumnsByPivots(inverse, values, patch.rows[0])
  return { ...patch, values }
}
