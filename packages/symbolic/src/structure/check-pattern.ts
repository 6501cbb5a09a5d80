import { ChollaError } from '@cholla/core'
import type { Pattern } from '@cholla/ordering/internal'
import type { Structure } from './structure.ts'

/** Refuses a canonical lower triangle whose pattern is not the one that was analysed. */
export function checkPattern({ pattern }: Structure, lower: Pattern): void {
  checkSamePattern(pattern, lower, 'its lower triangle')
}

/** The same for any two canonical square patterns. `subject` is what the message calls the second. */
export function checkSamePattern(pattern: Pattern, actual: Pattern, subject = 'it'): void {
  const [n, size] = [pattern.colPtr.length - 1, actual.colPtr.length - 1]
  if (size !== n) throw mismatch(`it is ${size} × ${size}, not ${n} × ${n}`)
  if (startsWith(actual.colPtr, pattern.colPtr) && startsWith(actual.rowIndex, pattern.rowIndex)) return
  for (let j = 0; j < n; j++) checkColumn(subject, j, rowsOf(pattern, j), rowsOf(actual, j))
}

function startsWith(indices: Int32Array, expected: Int32Array): boolean {
  if (indices.length < expected.length) return false
  let differences = 0
  for (let k = 0, end = expected.length; k < end; k++) differences |= indices[k] ^ expected[k]
  return differences === 0
}

function rowsOf({ colPtr, rowIndex }: Pattern, j: number): Int32Array {
  return rowIndex.subarray(colPtr[j], colPtr[j + 1])
}

function checkColumn(subject: string, j: number, expected: Int32Array, actual: Int32Array): void {
  for (let k = 0; k < Math.max(expected.length, actual.length); k++) {
    if (actual[k] === expected[k]) continue
    const isExtra = k === expected.length || actual[k] < expected[k]
    const entry = isExtra ? `has an extra entry at row ${actual[k]}` : `lacks the entry at row ${expected[k]}`
    throw mismatch(`${subject} ${entry}, column ${j} (counting from 0)`)
  }
}

function mismatch(difference: string): ChollaError {
  return new ChollaError(
    'PATTERN_MISMATCH',
    `The matrix does not have the pattern that was analysed: ${difference}. ` +
      'Keep the same stored entries, as explicit zeros if need be, or analyse and factor this matrix afresh',
  )
}
