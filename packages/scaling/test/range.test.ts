import type { SparseMatrix } from '@cholla/core'
import { sparse } from '@cholla/sparse'
import { corpusMatrices, type Entry, sparseOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readMatrix } from '../../io/src/node.ts'
import { computeScaling, maximumProductMatching } from '../src/index.ts'
import { distanceFromOne, lineNorms, logEntries, matrices } from './helpers.ts'

const sum = (x: number, y: number): number => x + y

function fromRows(...rows: number[][]): SparseMatrix {
  const entries = rows.flatMap((row, i) => row.map((value, j): Entry => [i, j, [value, 0]]))
  return sparseOf('float64', rows.length, rows[0].length, entries)
}

function tridiagonal(n: number, ...band: number[]): SparseMatrix {
  const places = Array.from({ length: 3 * n - 2 }, (_, k) => k + 1)
  const row = places.map((k) => Math.floor(k / 3))
  const col = places.map((k, at) => row[at] + (k % 3) - 1)
  return sparse({ rows: n, cols: n, row, col, values: places.map((k) => band[k % 3]) })
}

/** By Bellman and Ford, on the logarithms of the rows and the negated ones of the columns. */
function hasDualsInRange(a: SparseMatrix, rowOfColumn: Int32Array): boolean {
  const limit = 1021.99 * Math.LN2
  const logs = new Float64Array(2 * a.rows).fill(limit)
  const entries = logEntries(a)
  for (let pass = 0; pass < logs.length; pass++) {
    for (const [i, j, log] of entries) {
      logs[i] = Math.min(logs[i], logs[a.rows + j] - log)
      if (rowOfColumn[j] === i) logs[a.rows + j] = Math.min(logs[a.rows + j], logs[i] + log)
    }
  }
  return logs.every((log) => log >= -limit)
}

test.each([
  ['ruiz-infinity', fromRows([1e200, 1e-300]), Math.max],
  ['ruiz-infinity', fromRows([1e200, 1e-300], [1e200, 2e-300]), Math.max],
  ['ruiz-one', fromRows([1e200, 1e-300], [1e200, 2e-300]), sum],
  ['matching', fromRows([0, 0, 1e-300], [1, 1e-100, 0], [1e300, 0, 1e300]), Math.max],
] as const)('%s trades factors between rows and columns to stay in range (%#)', (method, a, add) => {
  const scaling = computeScaling(a, method)
  expect(scaling).toMatchObject({ converged: true, clamped: false })
  expect(distanceFromOne(lineNorms(a, scaling, add))).toBeLessThan(add === sum ? 0.01 : 1.001e-6)
})

test.each([
  ['ruiz-infinity', Math.max, 1.001e-6],
  ['ruiz-one', sum, 0.01001],
] as const)('%s says converged only of factors that meet the tolerance', (method, add, tolerance) => {
  fc.assert(
    fc.property(matrices(7, [300]), (a) => {
      fc.pre(method !== 'ruiz-one' || a.rows === a.cols)
      const scaling = computeScaling(a, method)
      expect([...scaling.row, ...scaling.col].every((factor) => factor > 0 && factor < Infinity)).toBe(true)
      if (scaling.converged) expect(distanceFromOne(lineNorms(a, scaling, add))).toBeLessThan(tolerance)
    }),
    { numRuns: 500 },
  )
})

test('matching clamps only if it must, and leaves no entry above 1', () => {
  fc.assert(
    fc.property(matrices(8, [300]), (a) => {
      const { rowOfColumn, size, scaling } = maximumProductMatching(a)
      for (const [i, j, log] of logEntries(a, scaling)) {
        expect(rowOfColumn[j] === i && !scaling.clamped ? Math.abs(log) : log).toBeLessThan(1e-10)
      }
      if (!scaling.clamped) expect(distanceFromOne(lineNorms(a, scaling, Math.max))).toBeLessThan(1e-10)
      else if (size === a.rows && size === a.cols) expect(hasDualsInRange(a, rowOfColumn)).toBe(false)
    }),
    { numRuns: 800 },
  )
})

test.each([fromRows([1e100, 1e300, 0], [1e200, 0, 1e-300], [0, 1e200, 0]), tridiagonal(5000, -3, 2, 1)])(
  'clamping is reported, and leaves no entry above 1 (%#)',
  (a) => {
    const scaling = computeScaling(a)
    expect(scaling).toMatchObject({ converged: false, clamped: true })
    expect(Math.max(...lineNorms(a, scaling, Math.max))).toBeLessThan(1 + 1e-10)
  },
)

function expectUnitSums(a: SparseMatrix): void {
  const scaling = computeScaling(a, 'ruiz-one')
  expect(scaling.converged).toBe(true)
  expect(distanceFromOne(lineNorms(a, scaling, sum))).toBeLessThan(0.01001)
}

test('the sums reach 1 although most entries lie on no perfect matching', () => {
  expectUnitSums(tridiagonal(500, 0, 2, 1))
})

test('the sums of reducible matrices in the corpus reach 1', async (context) => {
  const reducible = corpusMatrices(context, 'unsymmetric').filter(({ name }) => /^(west|bp_)/.test(name))
  expect(reducible.length).toBeGreaterThan(0)
  for (const { path } of reducible) expectUnitSums((await readMatrix(path)) as SparseMatrix)
})
