import { ChollaError } from '@cholla/core'
import type { Pattern } from '@cholla/ordering/internal'
import type { Structure } from './structure.ts'

/** Refuses a canonical lower triangle whose pattern is not the one that was analysed. */
export function checkPattern({ n, pattern }: Structure, lower: Pattern): void {
  const size = lower.colPtr.length - 1
  if (size !== n) throw mismatch(`it is ${size} × ${size}, not ${n} × ${n}`)
  if (startsWith(lower.colPtr, pattern.colPtr) && startsWith(lower.rowIndex, pattern.rowIndex)) return
  for (let j = 0; j < n; j++) checkColumn(j, rowsOf(pattern, j), rowsOf(lower, j))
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

function checkColumn(j: number, expected: Int32Array, actual: Int32Array): void {
  for (let k = 0; k < Math.max(expected.length, actual.length); k++) {
    if (actual[k] === expected[k]) continue
    const isExtra = k === expected.length || actual[k] < expected[k]
    const entry = isExtra ? `has an extra entry at row ${actual[k]}` : `lacks the entry at row ${expected[k]}`
    throw mismatch(`its lower triangle ${entry}, column ${j} (counting from 0)`)
  }
}

function mismatch(difference: string): ChollaError {
  return new ChollaError(
    'PATTERN_MISMATCH',
    `The matrix does not have the pattern that was analysed: ${difference}. ` +
      'Keep the same stored entries, as explicit zeros if need be, or analyse and factor this matrix afresh',
  )
}
