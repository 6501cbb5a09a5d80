/** Model problems that are not one stencil on a whole grid. */
import type { SparseMatrix, Symmetry } from '@cholla/core'
import { allocate } from '@cholla/core/internal'
import { allocateIndices, checkEntryCount, csc } from '../csc/csc.ts'

type Put = (row: number, value: number) => void

/** The matrix of order `n` whose `entries` come from `column`, in order. */
function byColumns(
  n: number,
  entries: number,
  symmetry: Symmetry,
  column: (j: number, put: Put) => void,
): SparseMatrix<'float64'> {
  checkEntryCount(entries, 'Use a smaller k')
  const values = allocate('float64', entries)
  const rowIndex = allocateIndices(entries)
  const colPtr = allocateIndices(n + 1)
  let p = 0
  const put: Put = (row, value) => {
    rowIndex[p] = row
    values[p++] = value
  }
  for (let j = 0; j < n; colPtr[++j] = p) column(j, put)
  return csc('float64', { rows: n, cols: n, colPtr, rowIndex }, values, symmetry)
}

/** The 5-point Laplacian on the inner points of a k × k grid without its lower left quarter, numbered down its lines. */
export function lShape(k: number): SparseMatrix<'float64'> {
  const side = k - 2
  const shortLines = Math.floor((k - 1) / 2)
  const short = Math.floor(side / 2)
  const inArm = shortLines * short
  const n = inArm + short * side
  return byColumns(n, 3 * n - 2 * side, 'symmetric', (j, put) => {
    const [height, first] = j < inArm ? [short, 0] : [side, inArm]
    put(j, 4)
    if ((j - first + 1) % height !== 0) put(j + 1, -1)
    if (j + height < n) put(j + height, -1)
  })
}

/** T ⊗ I + I ⊗ T, where T is tridiag(−1, 2, −1) with −2 beside the diagonal in its first and last rows. */
export function neumann(k: number): SparseMatrix<'float64'> {
  const inRow = (i: number): number => (i === 0 || i === k - 1 ? -2 : -1)
  return byColumns(k * k, k * (5 * k - 4), 'general', (j, put) => {
    const [x, y] = [j % k, Math.floor(j / k)]
    if (y > 0) put(j - k, inRow(y - 1))
    if (x > 0) put(j - 1, inRow(x - 1))
    put(j, 4)
    if (x < k - 1) put(j + 1, inRow(x + 1))
    if (y < k - 1) put(j + k, inRow(y + 1))
  })
}

/** The truncated icosahedron: its vertices cut each edge of an icosahedron in three, and are joined to their nearest. */
export function bucky(): SparseMatrix<'float64'> {
  const golden = (1 + Math.sqrt(5)) / 2
  const corners = [1, -1].flatMap((a) =>
    [golden, -golden].flatMap((b) => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  )
  const isEdge = (u: number[], v: number[], length: number): boolean =>
    Math.abs(Math.hypot(...u.map((x, axis) => x - v[axis])) - length) < 1e-9
  const vertices = corners.flatMap((u) =>
    corners.filter((v) => isEdge(u, v, 2)).map((v) => u.map((x, axis) => (2 * x + v[axis]) / 3)),
  )
  return byColumns(60, 90, 'symmetric', (j, put) => {
    for (let i = j + 1; i < 60; i++) if (isEdge(vertices[i], vertices[j], 2 / 3)) put(i, 1)
  })
}
