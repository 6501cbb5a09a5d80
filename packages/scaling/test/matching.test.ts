import type { SparseMatrix } from '@cholla/core'
import { corpusMatrices, type Entry, sparseOf } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readMatrix } from '../../io/src/node.ts'
import { type Matching, maximumProductMatching } from '../src/index.ts'
import { distanceFromOne, lineNorms, logEntries, matrices } from './helpers.ts'

/** The best logarithm of a product for every set of rows, column by column; then the best of the largest sets. */
function exhaustiveBest(a: SparseMatrix): { size: number; log: number } {
  const entries = logEntries(a)
  const best = new Map([[0, { size: 0, log: 0 }]])
  for (let column = 0; column < a.cols; column++) {
    const own = entries.filter(([, j]) => j === column)
    for (const [used, { size, log }] of [...best]) {
      for (const [i, , gain] of own) {
        const next = used | (1 << i)
        if (next === used || log + gain <= (best.get(next)?.log ?? -Infinity)) continue
        best.set(next, { size: size + 1, log: log + gain })
      }
    }
  }
  return [...best.values()].sort((x, y) => y.size - x.size || y.log - x.log)[0]
}

function expectScaledMatching(a: SparseMatrix, { rowOfColumn, size, scaling }: Matching): void {
  const matched = logEntries(a, scaling).filter(([i, j]) => rowOfColumn[j] === i)
  expect(rowOfColumn.length).toBe(a.cols)
  expect(rowOfColumn.filter((row) => row !== -1).length).toBe(size)
  expect(new Set(matched.map(([i]) => i)).size).toBe(size)
  expect(scaling.clamped).toBe(false)
  expect(distanceFromOne(matched.map(([, , log]) => Math.exp(log)))).toBeLessThan(1e-11)
  expect(distanceFromOne(lineNorms(a, scaling, Math.max))).toBeLessThan(1e-11)
  if (a.symmetry !== 'general') expect(matched.every(([i]) => rowOfColumn[i] >= 0)).toBe(true)
}

test('size and product equal those of an exhaustive search', () => {
  fc.assert(
    fc.property(matrices(9, [0, 1, 10, 300]), (a) => {
      const { rowOfColumn, size } = maximumProductMatching(a)
      const best = exhaustiveBest(a)
      const product = logEntries(a).reduce((sum, [i, j, log]) => (rowOfColumn[j] === i ? sum + log : sum), 0)
      expect(size).toBe(best.size)
      expect(product).toBeCloseTo(best.log, 9)
    }),
    { numRuns: 1000 },
  )
})

test('matched entries have modulus 1, which is the largest in every row and column', () => {
  fc.assert(
    fc.property(matrices(80, [0, 1, 10]), (a) => expectScaledMatching(a, maximumProductMatching(a))),
    { numRuns: 300 },
  )
})

test.each([0, 3])('searches long enough for an auction end at the best matching, with %d columns to spare', (spare) => {
  // Every column likes the last row best. By the rearrangement inequality the last columns take the rows in order.
  const [rows, cols] = [120, 120 + spare]
  const entries = Array.from({ length: rows * cols }, (_, k): Entry => {
    const [i, j] = [k % rows, Math.floor(k / rows)]
    return [i, j, [2 ** (((i + 1) * (j + 1)) / 50), 0]]
  })
  const a = sparseOf('float64', rows, cols, entries)
  const matching = maximumProductMatching(a)
  expect([...matching.rowOfColumn]).toEqual(Array.from({ length: cols }, (_, j) => Math.max(-1, j - spare)))
  expectScaledMatching(a, matching)
})

test('the corpus is matched and scaled', { timeout: 120_000 }, async (context) => {
  for (const { path, rows, singular, nearlySingular, group } of corpusMatrices(
    context,
    'indefinite',
    'unsymmetric',
    'complex',
    'rectangular',
  )) {
    // Checking the few largest entry by entry would take longer than all the rest.
    if (rows > 30_000) continue
    const a = (await readMatrix(path)) as SparseMatrix
    const matching = maximumProductMatching(a)
    expectScaledMatching(a, matching)
    if (!singular && !nearlySingular && group !== 'rectangular') expect(matching.size, path).toBe(rows)
  }
})
