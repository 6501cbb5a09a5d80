import { dense, type SparseMatrix } from '@cholla/core'
import { describe, expect, it } from 'vitest'
import { backwardError, checkSolution, doubled, systemFor } from '../src/problems/system.ts'

/** A = [2, 3 − 4i; 3 + 4i, 20] and x = (1, i), so that Ax = (6 + 3i, 3 + 24i) and ‖A‖∞ = 25. */
const HERMITIAN: SparseMatrix = {
  format: 'csc',
  dtype: 'complex128',
  rows: 2,
  cols: 2,
  colPtr: Int32Array.of(0, 2, 3),
  rowIndex: Int32Array.of(0, 1, 1),
  values: Float64Array.of(2, 0, 3, 4, 20, 0),
  symmetry: 'hermitian',
}
const FULL = dense({ rows: 2, cols: 2, dtype: 'complex128', data: [2, 0, 3, 4, 3, -4, 20, 0] })

describe.each([HERMITIAN, FULL])('the check of a solution, for a $format matrix', (a) => {
  const system = { ...systemFor(a), b: Float64Array.of(6, 3, 3, 24) }

  it('measures the backward error', () => {
    expect(backwardError(system, [1, 0, 0, 1])).toBe(0)
    expect(backwardError(system, [2, 0, 0, 1])).toBeCloseTo(5 / (25 * 2 + Math.hypot(3, 24)), 15)
  })

  it('rejects a solution that is slightly off, not finite, or too short', () => {
    checkSolution(system, [1, 0, 0, 1])
    for (const x of [
      [1 + 1e-11, 0, 0, 1],
      [Number.NaN, 0, 0, 1],
      [Number.POSITIVE_INFINITY, 0, 0, 1],
      [1, 0],
    ]) {
      expect(() => checkSolution(system, x)).toThrow('wrong solution')
    }
  })

  it('tells the doubled matrix from the first', () => {
    checkSolution(doubled(system), [0.5, 0, 0, 0.5])
    expect(() => checkSolution(doubled(system), [1, 0, 0, 1])).toThrow('wrong solution')
  })
})
