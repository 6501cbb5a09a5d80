/** Reading a caller's Hermitian matrix: the checks, and the copy of one triangle. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import {
  checkFinite,
  copyInto,
  isComplex,
  modulus,
  notSymmetric,
  symmetryTolerance,
  widthOf,
} from '@cholla/core/internal'
import { readSymmetric } from './read-symmetric.ts'

/** Loops that run along rows go block by block, so that each cache line is fetched once. */
const BLOCK = 32

/** Up to this order the row sums go in one kept array: allocating it would take as long as filling it. */
const KEPT_SUMS = 128

let keptSums: Float64Array | undefined

/**
 * Copies `a` into the lower triangle of `target` and gives ‖A‖₁. It reads only `triangle`, or with none given checks
 * that both agree.
 */
export function readHermitian(a: DenseMatrix, triangle: Triangle | undefined, target: DenseMatrix): number {
  const sums = zeroSums(a.rows)
  let isExact = false
  if (triangle === undefined && !isComplex(a.dtype)) isExact = readSymmetric(a, target, sums)
  else {
    if (triangle === 'upper') copyAdjoint(a, 'upper', target)
    else copyInto(a, target, 'lower')
    addRowSums(target, sums)
  }
  let norm = 0
  for (let k = 0; k < a.rows; k++) if (!(sums[k] <= norm)) norm = Math.max(norm, sums[k])
  if (!Number.isFinite(norm)) checkFinite('A', a, triangle)
  if (!isExact) checkHermitian(a, triangle)
  return norm
}

/** An array that starts with n zeros. */
function zeroSums(n: number): Float64Array {
  if (n > KEPT_SUMS) return new Float64Array(n)
  keptSums ??= new Float64Array(KEPT_SUMS)
  for (let k = 0; k < n; k++) keptSums[k] = 0
  return keptSums
}

/** Checks that the diagonal is real and, with no `triangle` given, that both triangles agree. */
export function checkHermitian(a: DenseMatrix, triangle: Triangle | undefined): void {
  if (isComplex(a.dtype)) checkRealDiagonal(a)
  if (triangle === undefined) checkMirrored(a)
}

/** Writes the adjoint of one triangle of `source` into the other triangle of `target`. */
export function copyAdjoint(source: DenseMatrix, triangle: Triangle, target: DenseMatrix): void {
  const n = source.rows
  const width = widthOf(source.dtype)
  const [fromDown, fromAcross] = triangle === 'lower' ? [1, source.ld] : [source.ld, 1]
  const [toDown, toAcross] = triangle === 'lower' ? [target.ld, 1] : [1, target.ld]
  for (let top = 0; top < n; top += BLOCK) {
    const bottom = Math.min(top + BLOCK, n)
    for (let j = 0; j < bottom; j++) {
      for (let i = Math.max(top, j); i < bottom; i++) {
        const from = width * (source.offset + i * fromDown + j * fromAcross)
        const to = width * (target.offset + i * toDown + j * toAcross)
        target.data[to] = source.data[from]
        if (width === 2) target.data[to + 1] = 0 - source.data[from + 1]
      }
    }
  }
}

/** The sum of the sizes in each row, from the lower triangle. It is not finite if an entry is not. */
function addRowSums(a: DenseMatrix, sums: Float64Array): void {
  const n = a.rows
  let j = 0
  if (!isComplex(a.dtype)) for (; j + 4 < n; j += 4) addFourColumns(a, j, sums)
  for (; j < n; j++) addColumn(a, j, n, sums)
}

/** Adds the size of each entry of column j, from the diagonal to row `end` − 1, to the sums of its row and column. */
function addColumn({ dtype, data, offset, ld }: DenseMatrix, j: number, end: number, sums: Float64Array): void {
  const complex = isComplex(dtype)
  let sum = sums[j]
  for (let i = j, at = offset + j + j * ld; i < end; i++, at++) {
    const size = complex ? modulus(data[2 * at], data[2 * at + 1]) : Math.abs(data[at])
    sum += size
    sums[i] += size
  }
  sums[j] = sum
}

/** The same for four real columns, in half the time. No other thread can work until this pass ends. */
function addFourColumns(a: DenseMatrix, j: number, sums: Float64Array): void {
  const { rows, data, offset, ld } = a
  for (let k = j; k < j + 4; k++) addColumn(a, k, j + 4, sums)
  let [sum0, sum1, sum2, sum3] = [sums[j], sums[j + 1], sums[j + 2], sums[j + 3]]
  for (let i = j + 4, at = offset + i + j * ld; i < rows; i++, at++) {
    const size0 = Math.abs(data[at])
    const size1 = Math.abs(data[at + ld])
    const size2 = Math.abs(data[at + 2 * ld])
    const size3 = Math.abs(data[at + 3 * ld])
    sum0 += size0
    sum1 += size1
    sum2 += size2
    sum3 += size3
    sums[i] += size0 + size1 + (size2 + size3)
  }
  sums[j] = sum0
  sums[j + 1] = sum1
  sums[j + 2] = sum2
  sums[j + 3] = sum3
}

function checkRealDiagonal({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  for (let j = 0, at = 2 * offset; j < n; j++, at += 2 * (ld + 1)) {
    if (Math.abs(data[at + 1]) > symmetryTolerance(dtype) * Math.abs(data[at])) throw notSymmetric(j, j)
  }
}

function checkMirrored(a: DenseMatrix): void {
  const { rows: n, data, offset, ld } = a
  const width = widthOf(a.dtype)
  for (let top = 0; top < n; top += BLOCK) {
    const bottom = Math.min(top + BLOCK, n)
    for (let j = 0; j < bottom; j++) {
      for (let i = Math.max(top, j + 1); i < bottom; i++) {
        const below = width * (offset + i + j * ld)
        const above = width * (offset + j + i * ld)
        if (data[below] === data[above] && (width === 1 || data[below + 1] === -data[above + 1])) continue
        if (differByRounding(a, below, above, i, j)) continue
        checkFinite('A', a)
        throw notSymmetric(i, j)
      }
    }
  }
}

function differByRounding(a: DenseMatrix, below: number, above: number, i: number, j: number): boolean {
  const { dtype, data, offset, ld } = a
  const width = widthOf(dtype)
  const belowIm = width === 2 ? data[below + 1] : 0
  const aboveIm = width === 2 ? data[above + 1] : 0
  const rowScale = Math.sqrt(Math.abs(data[width * (offset + i + i * ld)]))
  const columnScale = Math.sqrt(Math.abs(data[width * (offset + j + j * ld)]))
  const size = Math.max(modulus(data[below], belowIm), rowScale * columnScale)
  return modulus(data[below] - data[above], belowIm + aboveIm) <= symmetryTolerance(dtype) * size
}
