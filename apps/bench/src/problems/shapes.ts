/** Symmetric patterns of any order that strain an ordering in different ways. */
import type { SparseMatrix } from '@cholla/core'
import { sparse } from '@cholla/sparse'

/** The rows below the diagonal in column j of a pattern of order n. Those from n on are dropped. */
export type Shape = (j: number, n: number) => number[]

function grid(j: number, n: number): number[] {
  const side = Math.round(Math.sqrt(n))
  return (j + 1) % side === 0 ? [j + side] : [j + 1, j + side]
}

/** The last four rows have an entry in every column, and in every second, third and fourth. */
function denseRows(j: number, n: number): number[] {
  return [1, 2, 3, 4].filter((step) => j % step === 0 && j < n - step).map((step) => n - step)
}

/** The last 20 rows have about 9√n scattered entries each: long, but short of the usual bound for a dense row. */
function longRows(j: number, n: number): number[] {
  const rows = Array.from({ length: 20 }, (_, k) => n - 1 - k)
  return rows.filter((i) => i > j + 1 && scatter(i, j) < 9 / Math.sqrt(n))
}

/** A number from 0 to 1 that looks random, and depends on the position alone. */
function scatter(i: number, j: number): number {
  const mixed = Math.imul(Math.imul(i, 0x9e3779b1) ^ j, 0x85ebca6b)
  return (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 0) / 2 ** 32
}

export const SHAPES: Record<string, Shape> = {
  grid,
  'grid with 4 dense rows': (j, n) => [...grid(j, n), ...denseRows(j, n)],
  'path with 20 long rows': (j, n) => [j + 1, ...longRows(j, n)],
  star: (j, n) => (j < n - 1 ? [n - 1] : []),
  'n / 2 components': (j) => (j % 2 === 0 ? [j + 1] : []),
}

export function matrixOfShape(shape: Shape, n: number): SparseMatrix {
  const row: number[] = []
  const col: number[] = []
  for (let j = 0; j < n; j++) {
    for (const i of [j, ...shape(j, n)]) {
      if (i >= n) continue
      row.push(i)
      col.push(j)
    }
  }
  return sparse({ rows: n, cols: n, row, col, values: new Float64Array(row.length).fill(1), symmetry: 'symmetric' })
}
