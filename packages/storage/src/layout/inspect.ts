/** Passes over all the stored entries: the norm, the diagonal, and the checks of values. */
import { ChollaError, type Triangle, type Values } from '@cholla/core'
import {
  allocate,
  isComplex,
  modulus,
  nonFiniteEntry,
  notSymmetric,
  symmetryTolerance,
  widthOf,
} from '@cholla/core/internal'
import { endOfLines, firstLine, type Layout, lineEnd, lineStart, type Region, wholeOf } from './region.ts'

/** Calls `visit` with each line, and the range of its positions. */
export function forEachLine(
  a: Layout,
  visit: (region: Region, line: number, start: number, end: number) => void,
): void {
  for (const region of a.regionsIn(wholeOf(a))) {
    for (let line = firstLine(region), end = endOfLines(region); line < end; line++) {
      visit(region, line, lineStart(region, line), lineEnd(region, line))
    }
  }
}

/** The sum of the sizes in each row of the Hermitian matrix. */
export function hermitianSums(a: Layout): Float64Array {
  const sums = new Float64Array(a.order)
  const addSizes = isComplex(a.dtype) ? addComplexSizes : addRealSizes
  forEachLine(a, ({ data, origin }, line, start, end) => {
    const before = sums[line]
    sums[line] = before + addSizes(data, origin(line), start, end, sums)
  })
  return sums
}

/** Its 1-norm, which is not finite if an entry is not. */
function hermitianNorm(a: Layout): number {
  const sums = hermitianSums(a)
  let norm = 0
  for (let k = 0; k < sums.length; k++) norm = Math.max(norm, sums[k])
  return norm
}

/** Adds the size of each entry of a line to the sum of its position, and gives their total. */
function addRealSizes(data: Values, origin: number, start: number, end: number, sums: Float64Array): number {
  let total = 0
  let p = start
  for (; p + 3 < end; p += 4) {
    const size0 = Math.abs(data[origin + p])
    const size1 = Math.abs(data[origin + p + 1])
    const size2 = Math.abs(data[origin + p + 2])
    const size3 = Math.abs(data[origin + p + 3])
    sums[p] += size0
    sums[p + 1] += size1
    sums[p + 2] += size2
    sums[p + 3] += size3
    total += size0 + size1 + (size2 + size3)
  }
  for (; p < end; p++) {
    const size = Math.abs(data[origin + p])
    sums[p] += size
    total += size
  }
  return total
}

function addComplexSizes(data: Values, origin: number, start: number, end: number, sums: Float64Array): number {
  let total = 0
  for (let p = start; p < end; p++) {
    const size = modulus(data[2 * (origin + p)], data[2 * (origin + p) + 1])
    sums[p] += size
    total += size
  }
  return total
}

/** The diagonal entries, each as it is stored or conjugated. */
export function diagonalOf(a: Layout): Values {
  const width = widthOf(a.dtype)
  const diagonal = allocate(a.dtype, a.order)
  for (const { top, right, data, origin } of a.regionsIn(wholeOf(a))) {
    for (let k = top; k < right; k++) {
      for (let part = 0; part < width; part++) diagonal[width * k + part] = data[width * (origin(k) + k) + part]
    }
  }
  return diagonal
}

/** The largest distance of a nonzero entry from the diagonal. */
export function occupiedBandwidth(a: Layout): number {
  const width = widthOf(a.dtype)
  let bandwidth = 0
  forEachLine(a, ({ data, origin }, line, start, end) => {
    for (let p = start, at = width * (origin(line) + start); p < end; p++, at += width) {
      if (data[at] !== 0 || data[at + width - 1] !== 0) bandwidth = Math.max(bandwidth, Math.abs(p - line))
    }
  })
  return bandwidth
}

/** Refuses NaN and Infinity, and names their place in the caller's `triangle`. */
export function checkEntries(name: string, a: Layout, triangle: Triangle): void {
  const width = widthOf(a.dtype)
  forEachLine(a, ({ data, origin, byRows }, line, start, end) => {
    const first = width * origin(line)
    for (let at = first + width * start; at < first + width * end; at++) {
      if (data[at] - data[at] === 0) continue
      const position = Math.floor((at - first) / width)
      const [row, col] = byRows === (triangle === 'lower') ? [line, position] : [position, line]
      throw nonFiniteEntry(name, row, col, data[at])
    }
  })
}

/** Refuses a diagonal entry whose imaginary part is more than rounding. */
export function checkRealDiagonal(a: Layout): void {
  if (!isComplex(a.dtype)) return
  const diagonal = diagonalOf(a)
  for (let k = 0; k < a.order; k++) {
    if (Math.abs(diagonal[2 * k + 1]) > symmetryTolerance(a.dtype) * Math.abs(diagonal[2 * k])) throw notSymmetric(k, k)
  }
}

/** Checks the values of a caller's Hermitian matrix, and gives its 1-norm. */
export function checkedNorm(a: Layout, triangle: Triangle): number {
  const norm = hermitianNorm(a)
  if (!Number.isFinite(norm)) checkEntries('A', a, triangle)
  checkRealDiagonal(a)
  return norm
}

/** Checks the values of a caller's Cholesky factor. */
export function checkFactor(factor: Layout, triangle: Triangle): void {
  checkEntries('factor', factor, triangle)
  const width = widthOf(factor.dtype)
  const diagonal = diagonalOf(factor)
  for (let k = 0; k < factor.order; k++) {
    if (diagonal[width * k] > 0 && (width === 1 || diagonal[2 * k + 1] === 0)) continue
    const message = `factor is no Cholesky factor: its diagonal entry ${k} (counting from 0) is not real and positive`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
}
