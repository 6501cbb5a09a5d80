import { gallery } from '@cholla/sparse'
import { allEntries, randomPermutation, randomSparse, seededRandom, sparseOf, storedEntries } from '@cholla/testing'

export const DTYPES = ['float32', 'float64', 'complex64', 'complex128'] as const

/** Random entries, and a scattered set of larger ones that makes it nonsingular. Its pattern is far from symmetric. */
export function scattered(dtype, n: number, perColumn: number, seed = 1) {
  const rows = randomPermutation(n, seed)
  const strong = Array.from(rows, (i, j) => [i, j, [1.5, -0.5]])
  return sparseOf(dtype, n, n, [...storedEntries(randomSparse(dtype, n, n, perColumn, seed)), ...strong])
}

/** The pattern of a model problem with random values, so that many pivots fail. */
export function meshed(dtype, name: string, seed = 1) {
  const random = seededRandom(seed)
  const grid = gallery(name)
  const entries = allEntries(grid).map(([i, j]) => [i, j, [2 * random() - 1, 2 * random() - 1]])
  return sparseOf(dtype, grid.rows, grid.rows, entries)
}

export function fromRows(rows: number[][]) {
  const entries = rows.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, [value, 0]]])))
  return sparseOf('float64', rows.length, rows[0].length, entries)
}
