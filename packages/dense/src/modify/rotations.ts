/**
 * A change of low rank, by plane rotations. With a the diagonal entry of a column l of L, ξ the entry of x in its row,
 * and r = √(a² ± |ξ|²), a rotation is l′ = (a l ± ξ̄ x) / r, then x′ = x − (l + l′) ξ / (a + r).
 * Forming x′ from l′ is the mixed form of a hyperbolic rotation, which is what makes a downdate stable.
 */
import type { DenseMatrix, Values } from '@cholla/core'
import { allocate, copyNumbers, isComplex, modulus, widthOf } from '@cholla/core/internal'
import { newDiagonal, type Sign } from './pivot.ts'

/** Overwrites `l` with the factor of L Lᴴ ± X Xᴴ, and destroys `x`. */
export function rotateInto(l: DenseMatrix, x: DenseMatrix, sign: Sign): void {
  const width = widthOf(l.dtype)
  for (let j = 0; j < l.cols; j++) rotateColumn(l.data, width * (l.offset + j + j * l.ld), x, j, sign)
}

/** Does the same arithmetic on a copy of each column in turn, so it throws exactly when `rotateInto` would. */
export function rehearseRotations(l: DenseMatrix, x: DenseMatrix, sign: Sign): void {
  const width = widthOf(l.dtype)
  const column = allocate(l.dtype, l.rows)
  for (let j = 0; j < l.cols; j++) {
    copyNumbers(l.data, width * (l.offset + j + j * l.ld), column, 0, width * (l.rows - j))
    rotateColumn(column, 0, x, j, sign)
  }
}

/** Folds row j of X into the column of L whose diagonal entry is `l[top]`. */
function rotateColumn(l: Values, top: number, x: DenseMatrix, j: number, sign: Sign): void {
  const { dtype, rows, cols, data, offset, ld } = x
  const complex = isComplex(dtype)
  const width = widthOf(dtype)
  const end = top + width * (rows - j)
  for (let k = 0; k < cols; k++) {
    const at = width * (offset + j + k * ld)
    const re = data[at]
    const im = complex ? data[at + 1] : 0
    if (re === 0 && im === 0) continue
    const a = l[top]
    const r = newDiagonal(dtype, a, modulus(re, im), sign, j)
    l[top] = r
    const c = a / r
    const sRe = (sign * re) / r
    const vRe = re / (a + r)
    if (complex) {
      const sIm = (-sign * im) / r
      const vIm = im / (a + r)
      for (let p = top + 2, q = at + 2; p < end; p += 2, q += 2) {
        const newRe = c * l[p] + (sRe * data[q] - sIm * data[q + 1])
        const newIm = c * l[p + 1] + (sRe * data[q + 1] + sIm * data[q])
        const sumRe = l[p] + newRe
        const sumIm = l[p + 1] + newIm
        l[p] = newRe
        l[p + 1] = newIm
        data[q] -= sumRe * vRe - sumIm * vIm
        data[q + 1] -= sumRe * vIm + sumIm * vRe
      }
    } else {
      for (let p = top + 1, q = at + 1; p < end; p++, q++) {
        const oldL = l[p]
        const oldX = data[q]
        const newL = c * oldL + sRe * oldX
        l[p] = newL
        data[q] = oldX - (oldL + newL) * vRe
      }
    }
  }
}
