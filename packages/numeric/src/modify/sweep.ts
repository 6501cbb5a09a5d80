/**
 * L Lᴴ ± X Xᴴ, in place, for an X that adds no entry to L. Each column of X is rotated into the columns of L on its path
 * to the root: by plane rotations for an update, and by hyperbolic ones in their stable, mixed form for a downdate.
 */
import type { DenseMatrix, SparseMatrix, Values } from '@cholla/core'
import { copyNumbers, isComplex, isSingle, modulus, view, widthOf, zeros } from '@cholla/core/internal'
import type { Execution } from '@cholla/dense/internal'
import { rowCount } from '@cholla/symbolic/internal'
import { moveRows } from '../solve/rows.ts'
import { borrowWorkSpace } from '../storage/borrow.ts'
import { type BlockColumn, blockColumnsOf, listRows, type Panels } from '../storage/panels.ts'
import { treeOf } from '../storage/tree.ts'

/** This many columns of X share a pass over L. Their rows in one front then stay in the second cache. */
const COLUMNS_AT_ONCE = 16

/** The rows of X are in the order of elimination. Gives the pivot that failed, and then L is as it was, or −1. */
export function modify(execution: Execution, panels: Panels, x: SparseMatrix, sign: 1 | -1): number {
  if (sign > 0) return sweep(panels, x, sign)
  const { dtype, fronts, layout, data } = panels
  const width = widthOf(dtype)
  const reach = treeOf(fronts).reachOf(x.rowIndex)
  const sizeOf = (f: number): number => layout.panelAt[f + 1] - layout.panelAt[f]
  const total = reach.reduce((sum, f) => sum + sizeOf(f), 0)
  return borrowWorkSpace(execution, total, (copy) => {
    const exchange = (isSaving: boolean): void => {
      let at = 0
      for (const f of reach) {
        const [home, count] = [width * layout.panelAt[f], width * sizeOf(f)]
        if (isSaving) copyNumbers(data, home, copy, at, count)
        else copyNumbers(copy, at, data, home, count)
        at += count
      }
    }
    exchange(true)
    const failed = sweep(panels, x, sign)
    if (failed >= 0) exchange(false)
    return failed
  })
}

function sweep(panels: Panels, x: SparseMatrix, sign: 1 | -1): number {
  const { fronts } = panels
  const tree = treeOf(fronts)
  const width = widthOf(panels.dtype)
  const dtype = width === 2 ? 'complex128' : 'float64'
  for (let first = 0; first < x.cols; first += COLUMNS_AT_ONCE) {
    const count = Math.min(COLUMNS_AT_ONCE, x.cols - first)
    const reach = tree.reachOf(x.rowIndex.subarray(x.colPtr[first], x.colPtr[first + count]))
    const w = zeros(dtype, tree.numberPivots(reach), count)
    for (let j = 0, p = x.colPtr[first]; j < count; j++) {
      for (; p < x.colPtr[first + j + 1]; p++)
        copyNumbers(x.values, width * p, w.data, width * (tree.slot[x.rowIndex[p]] + j * w.ld), width)
    }
    const rows = new Int32Array(reach.reduce((most, f) => Math.max(most, rowCount(fronts, f)), 0))
    const room = new Float64Array(width * rows.length * count)
    for (const f of reach) {
      const local = view(dtype, rowCount(fronts, f), count, room)
      listRows(fronts, f, rows)
      for (let i = 0; i < local.rows; i++) rows[i] = tree.slot[rows[i]]
      moveRows(local, 'from', w, rows)
      for (const column of blockColumnsOf(panels, f)) {
        const failed = rotateBlock(column, local, sign)
        if (failed >= 0) return fronts.firstColumn[f] + failed
      }
      moveRows(local, 'to', w, rows)
    }
  }
  return -1
}

/** l = p l + q w, and then w = c w − s l, with the old l for an update and the new one for a downdate. */
interface Rotation {
  p: number
  qRe: number
  qIm: number
  c: number
  sRe: number
  sIm: number
  isMixed: boolean
}

function rotateBlock(pieces: BlockColumn, w: DenseMatrix, sign: 1 | -1): number {
  const { col, matrix: l11 } = pieces[0]
  const { dtype, data } = l11
  const width = widthOf(dtype)
  const rotate = isComplex(dtype) ? rotateComplex : rotateReal
  const rotation: Rotation = { p: 0.5, qRe: 0.5, qIm: 0.5, c: 0.5, sRe: 0.5, sIm: 0.5, isMixed: sign < 0 }
  for (let j = 0; j < l11.cols; j++) {
    const pivotAt = width * (l11.offset + j * (l11.ld + 1))
    for (let k = 0; k < w.cols; k++) {
      const re = w.data[width * (col + j + k * w.ld)]
      const im = width === 2 ? w.data[2 * (col + j + k * w.ld) + 1] : 0
      if (re === 0 && im === 0) continue
      const pivot = aim(rotation, data[pivotAt], re, im)
      if (!((isSingle(dtype) ? Math.fround(pivot) : pivot) > 0)) return col + j
      data[pivotAt] = pivot
      for (const { row, matrix } of pieces) {
        const skipped = matrix === l11 ? j + 1 : 0
        const from = matrix.offset + skipped + j * matrix.ld
        rotate(data, from, w.data as Float64Array, row + skipped + k * w.ld, matrix.rows - skipped, rotation)
      }
    }
  }
  return -1
}

/** Sets the rotation that takes (re, im) into `pivot`, and gives the new pivot, which is NaN or 0 if there is none. */
function aim(rotation: Rotation, pivot: number, re: number, im: number): number {
  const { isMixed } = rotation
  const size = modulus(re, im)
  const next = isMixed ? Math.sqrt(pivot - size) * Math.sqrt(pivot + size) : modulus(pivot, size)
  const longer = isMixed ? pivot : next
  rotation.c = (isMixed ? next : pivot) / longer
  rotation.sRe = re / longer
  rotation.sIm = im / longer
  rotation.p = pivot / next
  rotation.qRe = (isMixed ? -re : re) / next
  rotation.qIm = (isMixed ? im : -im) / next
  return next
}

function rotateReal(l: Values, from: number, w: Float64Array, at: number, count: number, rotation: Rotation): void {
  const { p, qRe: q, c, sRe: s, isMixed } = rotation
  for (const end = from + count; from < end; from++, at++) {
    const old = l[from]
    const next = p * old + q * w[at]
    l[from] = next
    w[at] = c * w[at] - s * (isMixed ? next : old)
  }
}

function rotateComplex(l: Values, from: number, w: Float64Array, at: number, count: number, rotation: Rotation): void {
  const { p, qRe, qIm, c, sRe, sIm, isMixed } = rotation
  for (let i = 2 * from, k = 2 * at, end = 2 * (from + count); i < end; i += 2, k += 2) {
    const nextRe = p * l[i] + (qRe * w[k] - qIm * w[k + 1])
    const nextIm = p * l[i + 1] + (qRe * w[k + 1] + qIm * w[k])
    const re = isMixed ? nextRe : l[i]
    const im = isMixed ? nextIm : l[i + 1]
    l[i] = nextRe
    l[i + 1] = nextIm
    w[k] = c * w[k] - (sRe * re - sIm * im)
    w[k + 1] = c * w[k + 1] - (sRe * im + sIm * re)
  }
}
