/** Symmetric positive definite stencils on square and cubic grids. */
import type { SparseMatrix } from '@cholla/core'
import { allocate } from '@cholla/core/internal'
import { allocateIndices, checkEntryCount, csc } from '../csc/csc.ts'

type Step = readonly [x: number, y: number, z: number]

/** A stencil on a grid of k points along each axis, with `unknowns` at each point and the x axis varying fastest. */
interface Model {
  readonly axes: 2 | 3
  readonly unknowns: number
  /** The point itself and its neighbours that are numbered after it, in ascending order. */
  readonly steps: readonly Step[]
  /** The entry that joins unknown `from` of a point to unknown `to` of the point one `step` away. */
  weight(step: Step, from: number, to: number): number
}

const AXIS_STEPS: readonly Step[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

const distanceOf = ([x, y, z]: Step): number => Math.abs(x) + Math.abs(y) + Math.abs(z)

export function laplacian(axes: 2 | 3): Model {
  return {
    axes,
    unknowns: 1,
    steps: AXIS_STEPS.slice(0, axes + 1),
    weight: (step) => (distanceOf(step) ? -1 : 2 * axes),
  }
}

/** M ⊗ M ⊗ M ⊗ B, with M = tridiag(1, 4, 1) and B the 3 × 3 matrix with 3 on its diagonal and 1 elsewhere. */
export function brick(): Model {
  const near = [-1, 0, 1]
  const cube = near.flatMap((z) => near.flatMap((y) => near.map((x): Step => [x, y, z])))
  return {
    axes: 3,
    unknowns: 3,
    steps: cube.slice(cube.findIndex((step) => distanceOf(step) === 0)),
    weight: (step, from, to) => 4 ** (3 - distanceOf(step)) * (from === to ? 3 : 1),
  }
}

export function onGrid(model: Model, k: number): SparseMatrix<'float64'> {
  const grid: Step = [k, k, model.axes === 3 ? k : 1]
  const couplings = couplingsOf(model, grid)
  const entries = couplings.flat().reduce((sum, { step }) => sum + pointsWithNeighbour(grid, step), 0)
  checkEntryCount(entries, 'Use a smaller k')
  return assemble(grid, couplings, entries)
}

/** An entry of a column, `below` rows under the diagonal, that exists if the grid goes on for one `step`. */
interface Coupling {
  readonly step: Step
  readonly below: number
  readonly value: number
}

/** For each unknown of a point, the entries of its column. */
function couplingsOf({ unknowns, steps, weight }: Model, [nx, ny]: Step): Coupling[][] {
  const each = Array.from({ length: unknowns }, (_, unknown) => unknown)
  return each.map((from) =>
    steps.flatMap((step) => {
      const pointsAhead = step[0] + nx * (step[1] + ny * step[2])
      const targets = distanceOf(step) === 0 ? each.slice(from) : each
      return targets.map((to) => ({ step, below: unknowns * pointsAhead + to - from, value: weight(step, from, to) }))
    }),
  )
}

function pointsWithNeighbour(grid: Step, step: Step): number {
  return grid.reduce((count, length, axis) => count * (length - Math.abs(step[axis])), 1)
}

function assemble([nx, ny, nz]: Step, couplings: Coupling[][], entries: number): SparseMatrix<'float64'> {
  const n = nx * ny * nz * couplings.length
  const values = allocate('float64', entries)
  const rowIndex = allocateIndices(entries)
  const colPtr = allocateIndices(n + 1)
  for (let point = 0, j = 0, p = 0; j < n; point++) {
    const x = point % nx
    const y = Math.floor(point / nx) % ny
    const z = Math.floor(point / (nx * ny))
    for (const column of couplings) {
      for (const { step, below, value } of column) {
        if (!isWithin(x + step[0], nx) || !isWithin(y + step[1], ny) || !isWithin(z + step[2], nz)) continue
        rowIndex[p] = j + below
        values[p++] = value
      }
      colPtr[++j] = p
    }
  }
  return csc('float64', { rows: n, cols: n, colPtr, rowIndex }, values, 'symmetric')
}

function isWithin(coordinate: number, length: number): boolean {
  return coordinate >= 0 && coordinate < length
}
