import type { SparseMatrix } from '@cholla/core'
import {
  ALL_DTYPES,
  allEntries,
  type Entry,
  randomSparse,
  seededRandom,
  sparseOf,
  storedEntries,
} from '@cholla/testing'
import fc from 'fast-check'
import type { Scaling } from '../src/index.ts'

export type LogEntry = [row: number, col: number, log: number]

/** The natural logarithms of the nonzero moduli of the whole matrix, scaled if factors are given. */
export function logEntries(a: SparseMatrix, scaling?: Scaling): LogEntry[] {
  const shift = (i: number, j: number): number => (scaling ? Math.log(scaling.row[i]) + Math.log(scaling.col[j]) : 0)
  return allEntries(a)
    .map(([i, j, value]): LogEntry => [i, j, Math.log(Math.hypot(...value)) + shift(i, j)])
    .filter(([, , log]) => log > -Infinity)
}

/** The norms of the scaled rows and columns that are not empty. */
export function lineNorms(a: SparseMatrix, scaling: Scaling, add: (norm: number, size: number) => number): number[] {
  const norms = new Map<number, number>()
  for (const [i, j, log] of logEntries(a, scaling)) {
    for (const line of [i, a.rows + j]) norms.set(line, add(norms.get(line) ?? 0, Math.exp(log)))
  }
  return [...norms.values()]
}

export function distanceFromOne(values: number[]): number {
  return values.reduce((farthest, value) => Math.max(farthest, Math.abs(value - 1)), 0)
}

/** Matrices of every dtype, storage and shape, with explicit zeros and often singular. With 0 decades, all entries tie. */
export function matrices(largestOrder: number, decades: number[]): fc.Arbitrary<SparseMatrix> {
  const order = fc.integer({ min: 0, max: largestOrder })
  return fc
    .record({
      dtype: fc.constantFrom(...ALL_DTYPES),
      symmetry: fc.constantFrom('general', 'general', 'symmetric', 'hermitian'),
      rows: order,
      otherOrder: fc.option(order, { freq: 2 }),
      perColumn: fc.integer({ min: 1, max: 5 }),
      spread: fc.constantFrom(...decades),
      seed: fc.nat(),
    })
    .map(({ dtype, symmetry, rows, otherOrder, perColumn, spread, seed }) => {
      const cols = symmetry === 'general' ? (otherOrder ?? rows) : rows
      const random = seededRandom(~seed)
      const reach = dtype === 'float32' || dtype === 'complex64' ? Math.min(spread, 36) : spread
      const entries = storedEntries(randomSparse(dtype, rows, cols, perColumn, seed, symmetry)).map(
        ([i, j, [re, im]]): Entry => {
          const size = random() < 0.2 ? 0 : 10 ** (reach * (2 * random() - 1))
          return [i, j, spread === 0 ? [size, 0] : [size * re, size * im]]
        },
      )
      return sparseOf(dtype, rows, cols, entries, symmetry)
    })
}
