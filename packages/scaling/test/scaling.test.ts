import type { SparseMatrix } from '@cholla/core'
import { sparse } from '@cholla/sparse'
import { ALL_DTYPES, errorOf, randomSparseDefinite, scrambled, sparseOf, withBothTriangles } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyScaling, computeScaling, type ScalingMethod } from '../src/index.ts'
import { distanceFromOne, lineNorms, logEntries, matrices } from './helpers.ts'

const sum = (x: number, y: number): number => x + y
const dot = (x: number[], y: number[]): number => x.reduce((total, value, k) => total + value * y[k], 0)

/** The dense least-squares residual of the logarithms, by Gram-Schmidt on one column for each unknown. */
function leastSquaresResidual(a: SparseMatrix): number[] {
  const entries = logEntries(a)
  const basis: number[][] = []
  const remainder = (vector: number[]): number[] =>
    basis.reduce((rest, unit) => {
      const part = dot(rest, unit)
      return rest.map((value, k) => value - part * unit[k])
    }, vector)
  for (let line = 0; line < a.rows + a.cols; line++) {
    const column = remainder(entries.map(([i, j]) => Number(i === line || a.rows + j === line)))
    const length = Math.hypot(...column)
    if (length > 1e-8) basis.push(column.map((value) => value / length))
  }
  return remainder(entries.map(([, , log]) => log))
}

test.each([1e-10, 0])('Curtis-Reid with tolerance %d solves the least-squares problem', (tolerance) => {
  fc.assert(
    fc.property(matrices(14, [0, 1, 20]), (a) => {
      const scaling = computeScaling(a, { method: 'curtis-reid', tolerance })
      const expected = leastSquaresResidual(a)
      const errors = logEntries(a, scaling).map(([, , log], k) => Math.abs(log - expected[k]))
      expect(Math.max(0, ...errors)).toBeLessThan(1e-7)
      if (tolerance > 0) expect(scaling.converged).toBe(true)
    }),
    { numRuns: 150 },
  )
})

test('Ruiz brings the largest entry of every row and column to 1', () => {
  fc.assert(
    fc.property(matrices(30, [0, 3, 70]), (a) => {
      const scaling = computeScaling(a, 'ruiz-infinity')
      expect(scaling.converged).toBe(true)
      expect(distanceFromOne(lineNorms(a, scaling, Math.max))).toBeLessThan(1.001e-6)
    }),
  )
})

test.each(ALL_DTYPES)('Ruiz brings the sums of a %s matrix to 1', (dtype) => {
  const definite = randomSparseDefinite(dtype, 40, 3)
  const factors = (phase: number): number[] => Array.from({ length: 40 }, (_, k) => 10 ** (8 * Math.sin(k + phase)))
  for (const phase of [0, 1]) {
    const a = applyScaling(definite, { row: factors(0), col: factors(phase) })
    const scaling = computeScaling(a, { method: 'ruiz-one', tolerance: 1e-8, maxIterations: 10_000 })
    expect(a.symmetry).toBe(phase === 0 ? definite.symmetry : 'general')
    expect(scaling.converged).toBe(true)
    expect(distanceFromOne(lineNorms(a, scaling, sum))).toBeLessThan(1.001e-8)
  }
})

test('a method that stops short says so', () => {
  const star = sparse({ rows: 3, cols: 3, row: [1, 2], col: [0, 0], values: [3, 500], symmetry: 'symmetric' })
  const { converged, row } = computeScaling(star, 'ruiz-one')
  expect(converged).toBe(false)
  // The leaves double every four sweeps: 2⁸ in one round, and 2²⁵⁰ if it went on.
  expect(Math.max(...row)).toBeLessThan(1e4)
  for (const method of ['curtis-reid', 'ruiz-infinity', 'ruiz-one'] as const) {
    expect(computeScaling(star, [{ method, maxIterations: 0 }, 'matching']).converged).toBe(false)
  }
})

test('diagonal scaling gives a unit diagonal and leaves zeros alone', () => {
  const a = sparse({ rows: 3, cols: 3, row: [0, 1, 1, 2], col: [0, 0, 1, 2], values: [-16, 7, 0, 0.25] })
  const { row, col } = computeScaling(a, 'diagonal')
  expect([...row, ...col]).toEqual([0.25, 1, 2, 0.25, 1, 2])
})

test('rounding gives the nearest powers of two', () => {
  fc.assert(
    fc.property(matrices(12, [1, 20]), (a) => {
      const [exact, rounded] = [computeScaling(a), computeScaling(a, ['matching', 'power-of-two'])]
      for (const side of ['row', 'col'] as const) {
        const significands = new BigUint64Array(rounded[side].buffer).map((bits) => BigInt.asUintN(52, bits))
        expect(significands.every((bits) => bits === 0n)).toBe(true)
        expect(rounded[side].every((factor, k) => Math.abs(Math.log2(factor / exact[side][k])) < 0.5001)).toBe(true)
      }
    }),
  )
})

test('a sequence scales the matrix that the step before it left', () => {
  const a = withBothTriangles(randomSparseDefinite('complex128', 30, 3))
  const first = computeScaling(a, 'curtis-reid')
  const second = computeScaling(applyScaling(a, first), 'ruiz-one')
  const both = computeScaling(a, ['curtis-reid', 'ruiz-one'])
  expect(distanceFromOne([...both.row].map((factor, k) => factor / first.row[k] / second.row[k]))).toBeLessThan(1e-12)
  expect([...computeScaling(a, []).col]).toEqual(Array(30).fill(1))
})

test('entries from 1e-300 to 1e300 give finite, positive factors, equal for symmetric storage', () => {
  const methods = fc.constantFrom('matching', 'curtis-reid', 'ruiz-infinity', 'ruiz-one', 'diagonal', 'power-of-two')
  fc.assert(
    fc.property(matrices(20, [300]), fc.array(methods, { minLength: 1, maxLength: 2 }), (a, method) => {
      fc.pre(a.rows === a.cols || !method.some((name) => name === 'ruiz-one' || name === 'diagonal'))
      const { row, col } = computeScaling(a, method)
      expect([row.length, col.length]).toEqual([a.rows, a.cols])
      expect([...row, ...col].every((factor) => factor > 0 && factor < Infinity)).toBe(true)
      if (a.symmetry !== 'general') expect(col).toEqual(row)
    }),
    { numRuns: 300 },
  )
})

test('each block is balanced on its own, and factors beyond the range are clamped', () => {
  const blocks = sparse({ rows: 2, cols: 2, row: [0, 1], col: [0, 1], values: [2 ** -1070, 2 ** 1000] })
  const balanced = computeScaling(blocks)
  expect([...balanced.row, ...balanced.col]).toEqual([2 ** 535, 2 ** -500, 2 ** 535, 2 ** -500])
  expect([...applyScaling(blocks, balanced).values]).toEqual([1, 1])
  const values = [1e-300, 1e300, 1e-300, 1e300, 1e-300]
  const chain = sparse({ rows: 3, cols: 3, row: [0, 1, 1, 2, 2], col: [0, 0, 1, 1, 2], values })
  const scaling = computeScaling(chain)
  expect(scaling.clamped).toBe(true)
  expect(applyScaling(chain, scaling).values.every(Number.isFinite)).toBe(true)
})

test('a complex modulus may exceed the largest double', () => {
  const a = sparseOf('complex128', 1, 1, [[0, 0, [1.7e308, 1.7e308]]])
  expect(Math.hypot(...applyScaling(a, computeScaling(a)).values)).toBeCloseTo(1, 11)
})

test('applying multiplies every entry, sums duplicates and leaves the argument alone', () => {
  fc.assert(
    fc.property(matrices(12, [2]), (a) => {
      const input = scrambled(a)
      const copy = structuredClone(input)
      const scaling = computeScaling(input)
      const expected = logEntries(a, scaling).map(([i, j, log]) => [i, j, expect.closeTo(log, 5)])
      expect(logEntries(applyScaling(input, scaling))).toEqual(expected)
      expect(input).toEqual(copy)
    }),
  )
})

test('bad input is refused by name', () => {
  const wide = sparse({ rows: 1, cols: 2, row: [0], col: [1], values: [1e300] })
  const by = (method: unknown) => () => computeScaling(wide, method as ScalingMethod)
  const cases: [() => unknown, string, string][] = [
    [by('best'), 'INVALID_ARGUMENT', "'matching'"],
    [by(['matching', null]), 'INVALID_ARGUMENT', 'scaling[1]'],
    [by({ method: 'ruiz-infinity', tolerance: Number.NaN }), 'INVALID_ARGUMENT', 'tolerance'],
    [by({ method: 'curtis-reid', maxIterations: 1.5 }), 'INVALID_ARGUMENT', 'maxIterations'],
    [by({ method: 'ruiz-infinity', tol: 1 }), 'INVALID_ARGUMENT', "scaling has no option 'tol'"],
    [by([['matching']]), 'INVALID_ARGUMENT', 'scaling[0]'],
    [by('ruiz-one'), 'INVALID_ARGUMENT', 'square'],
    [by('diagonal'), 'INVALID_ARGUMENT', 'square'],
    [() => computeScaling({ ...wide, values: Float64Array.of(Number.NaN) }), 'NON_FINITE', 'column 1'],
    [() => applyScaling(wide, { row: [1], col: [1] }), 'INVALID_ARGUMENT', 'scaling.col'],
    [() => applyScaling(wide, { row: [0], col: [1, 1] }), 'INVALID_ARGUMENT', 'scaling.row[0]'],
    [() => applyScaling(wide, { row: [1e9], col: [1, 1] }), 'NON_FINITE', 'scaled matrix'],
  ]
  for (const [action, code, words] of cases) {
    expect(errorOf(action)).toMatchObject({ code, message: expect.stringContaining(words) })
  }
})
