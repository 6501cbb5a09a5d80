/** Reading the members of a caller's batch. */
import { ChollaError, type DenseMatrix, type ErrorCode, type Triangle, type Values } from '@cholla/core'
import { view } from '@cholla/core/internal'
import { readHermitian } from '../matrix/hermitian.ts'
import { membersOf } from './members.ts'

export interface Source {
  readonly a: DenseMatrix
  readonly triangle: Triangle | undefined
  readonly width: 1 | 2
}

/**
 * Copies a member into the compact lower triangle that starts at entry `at` of `target`, or tells what is wrong with
 * it. One that is not plainly in order is judged as a single matrix would be.
 */
export function readMember(source: Source, matrix: number, target: Values, at: number): ErrorCode | undefined {
  const { a, triangle, width } = source
  if (width === 1 ? copyExactReal(source, matrix, target, at) : copyExactComplex(source, matrix, target, at))
    return undefined
  try {
    readHermitian(membersOf(a, a.rows, matrix), triangle, view(a.dtype, a.rows, a.rows, target, at))
    return undefined
  } catch (error) {
    if (error instanceof ChollaError) return error.code
    throw error
  }
}

/**
 * Copies, and tells whether all that it read is finite and exactly symmetric. One subtraction tests both: of the mirror
 * image of an entry, or of the entry itself when only one triangle may be read.
 */
function copyExactReal({ a, triangle }: Source, matrix: number, target: Values, at: number): boolean {
  const { rows: n, data, offset, ld } = a
  const down = triangle === 'upper' ? ld : 1
  const mirrorDown = triangle === 'lower' ? 1 : ld
  for (let j = 0; j < n; j++) {
    const diagonal = offset + j + (matrix * n + j) * ld
    const top = at + j * (n + 1)
    for (let i = 0; i < n - j; i++) {
      const entry = data[diagonal + i * down]
      if (entry - data[diagonal + i * mirrorDown] !== 0) return false
      target[top + i] = entry
    }
  }
  return true
}

/** The same for a Hermitian matrix, whose diagonal must be real. */
function copyExactComplex({ a, triangle }: Source, matrix: number, target: Values, at: number): boolean {
  const { rows: n, data, offset, ld } = a
  const down = triangle === 'upper' ? 2 * ld : 2
  const sign = triangle === 'upper' ? -1 : 1
  const mirrorDown = triangle === 'lower' ? 2 : 2 * ld
  const mirrorSign = triangle === 'lower' ? 1 : -1
  for (let j = 0; j < n; j++) {
    const diagonal = 2 * (offset + j + (matrix * n + j) * ld)
    const top = 2 * (at + j * (n + 1))
    if (data[diagonal + 1] !== 0) return false
    for (let i = 0; i < n - j; i++) {
      const re = data[diagonal + i * down]
      const im = sign * data[diagonal + i * down + 1]
      const mirror = diagonal + i * mirrorDown
      if (re - data[mirror] !== 0 || im - mirrorSign * data[mirror + 1] !== 0) return false
      target[top + 2 * i] = re
      target[top + 2 * i + 1] = im
    }
  }
  return true
}
