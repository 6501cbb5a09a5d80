/** L⁻¹ B for a sparse B, as in a multifrontal factorization: a front takes only the columns that reach it. */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { block, flopWeight, view, widthOf } from '@cholla/core/internal'
import { allocateFor, type Execution, scaledTo } from '@cholla/dense/internal'
import { pivotCount, rowCount } from '@cholla/symbolic/internal'
import { listRows, type Panels } from '../storage/panels.ts'
import { treeOf } from '../storage/tree.ts'
import { applyFront } from './apply.ts'

/** Some rows, in the order of elimination, of some columns. Both lists are as long as `values` is. */
export interface Patch {
  readonly rows: Int32Array
  readonly columns: Int32Array
  readonly values: DenseMatrix
}

/** The rows of L⁻¹ B for each front that is reached, with ascending columns. The rows of B are in the order of elimination. */
export function* forwardPatches(execution: Execution, panels: Panels, b: SparseMatrix): Generator<Patch> {
  const { dtype, fronts } = panels
  const tree = treeOf(fronts)
  const waiting = new Map<number, Patch[]>()
  const post = (f: number, patch: Patch): unknown => waiting.get(f)?.push(patch) ?? waiting.set(f, [patch])
  for (let j = 0, p = 0; j < b.cols; j++) {
    for (const columns = Int32Array.of(j); p < b.colPtr[j + 1]; p++) {
      post(tree.ownerOf(b.rowIndex[p]), {
        rows: b.rowIndex.subarray(p, p + 1),
        columns,
        values: view(dtype, 1, 1, b.values, p),
      })
    }
  }
  const placeOf = new Int32Array(b.cols)
  for (const f of tree.reachOf(b.rowIndex)) {
    const patches = waiting.get(f) ?? []
    waiting.delete(f)
    const columns = Int32Array.from(new Set(patches.flatMap((patch) => [...patch.columns]))).sort()
    const [rows, pivots] = [new Int32Array(rowCount(fronts, f)), pivotCount(fronts, f)]
    const scaled = scaledTo(execution, flopWeight(dtype) * (rows.length + columns.length) * pivots * columns.length)
    const local = view(dtype, rows.length, columns.length, allocateFor(scaled, rows.length * columns.length))
    listRows(fronts, f, rows)
    for (let i = 0; i < rows.length; i++) tree.slot[rows[i]] = i
    for (let j = 0; j < columns.length; j++) placeOf[columns[j]] = j
    for (const patch of patches) addPatch(patch, local, tree.slot, placeOf)
    applyFront(scaled, panels, f, local, { inverse: true, adjoint: false })

    const part = (first: number, end: number): Patch => ({
      rows: rows.subarray(first, end),
      columns,
      values: block(local, first, 0, end - first, columns.length),
    })
    if (pivots < rows.length) post(tree.parent[f], part(pivots, rows.length))
    yield part(0, pivots)
  }
}

/** Adds entry (i, j) of a patch to (`rowAt[i]`, `columnAt[j]`) of `target`. */
export function addPatch(
  { rows, columns, values }: Patch,
  target: DenseMatrix,
  rowAt: Int32Array,
  columnAt?: Int32Array,
): void {
  const width = widthOf(target.dtype)
  for (let j = 0; j < columns.length; j++) {
    const column = target.offset + (columnAt ? columnAt[columns[j]] : columns[j]) * target.ld
    for (let i = 0, from = width * (values.offset + j * values.ld); i < rows.length; i++) {
      const to = width * (column + rowAt[rows[i]])
      for (let part = 0; part < width; part++) target.data[to + part] += values.data[from++]
    }
  }
}
