/** Contenders that change, invert, save and load a sparse Cholesky factor. Each trial starts from a new factor. */
import { mkdtemp, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import type { SparseMatrix } from '@cholla/core'
import { allocate, modulus, unitRoundoff, widthOf } from '@cholla/core/internal'
import { add, type SparseCholeskyFactor, sparse } from 'cholla'
import { loadFactor, saveFactor } from 'cholla/node'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { MEGABYTE, mean } from '../harness/results.ts'
import { timed } from '../harness/timing.ts'
import { diskFolder } from '../locations.ts'
import { checkSolution, ROUNDINGS_ALLOWED, type System, systemFor } from '../problems/system.ts'

export interface Subject {
  readonly system: System<SparseMatrix>
  newFactor(): SparseCholeskyFactor
}

/** The vector x = √weight (e(from) − e(to)), or √weight e(from) if the two are one. */
interface Edge {
  readonly from: number
  readonly to: number
  readonly weight: number
}

/** The cost of an update depends on its path in the tree, so one place would not be typical. */
const PLACES = 8
/** Its multiples fall evenly in [0, 1), and in step with no grid. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2

function placesIn({ cols }: SparseMatrix): number[] {
  return Array.from({ length: PLACES }, (_, k) => Math.floor(cols * (((k + 1) * GOLDEN_RATIO) % 1)))
}

/** The weight is a share of the smaller diagonal entry, so that x matters and does not swamp A. */
function edgeOf({ dtype, colPtr, rowIndex, values }: SparseMatrix, from: number, to: number): Edge {
  const diagonal = (j: number): number => values[widthOf(dtype) * rowIndex.indexOf(j, colPtr[j])]
  return { from, to, weight: Math.min(diagonal(from), diagonal(to)) / 4 }
}

function vectorOf({ rows, dtype }: SparseMatrix, { from, to, weight }: Edge): SparseMatrix {
  const row = from === to ? [from] : [from, to]
  const values = allocate(dtype, row.length)
  for (let k = 0; k < row.length; k++) values[widthOf(dtype) * k] = (-1) ** k * Math.sqrt(weight)
  return sparse({ rows, cols: 1, row, col: row.map(() => 0), values, dtype })
}

/** The system of A + Σ x xᵀ. */
function systemWith(a: SparseMatrix, edges: readonly Edge[]): System {
  const entries = edges.flatMap(({ from, to, weight }) =>
    from === to
      ? [[from, from, weight]]
      : [
          [from, from, weight],
          [to, to, weight],
          [from, to, -weight],
          [to, from, -weight],
        ],
  )
  const [row, col, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]))
  return systemFor(add(a, sparse({ rows: a.rows, cols: a.cols, row, col, values })))
}

/** The mean time of `change`, each with a vector that the library has not seen. */
function meanTime(a: SparseMatrix, edges: readonly Edge[], change: (x: SparseMatrix) => void): number {
  return mean(edges.map((edge) => vectorOf(a, edge)).map((x) => timed(() => change(x)).milliseconds))
}

function repeating(name: string, run: () => Trial): Contender {
  return { name, start: (): Runner => ({ first: run(), repeat: run }) }
}

/** Updates on edges of A, and then takes them off again. */
export function updateContender({ system, newFactor }: Subject): Contender {
  const { a, b } = system
  const neighbourOf = (j: number): number => a.rowIndex.subarray(a.colPtr[j], a.colPtr[j + 1]).find((i) => i !== j) ?? j
  const edges = placesIn(a).map((j) => edgeOf(a, j, neighbourOf(j)))
  const changed = systemWith(a, edges)
  return repeating('update and downdate', () => {
    const factor = newFactor()
    const update = meanTime(a, edges, (x) => factor.update(x))
    const updated = factor.solve(b)
    const downdate = meanTime(a, edges, (x) => factor.downdate(x))
    const check = (): void => {
      checkSolution(changed, updated)
      checkSolution(system, factor.solve(b))
    }
    return { times: { update, downdate }, check }
  })
}

/** Joins unknowns that are half the matrix apart. */
export function growthContender({ system: { a, b }, newFactor }: Subject): Contender {
  const edges = placesIn(a).map((j) => edgeOf(a, j, (j + (a.rows >> 1)) % a.rows))
  const changed = systemWith(a, edges)
  return repeating('growing update', () => {
    const factor = newFactor()
    const before = factor.stats.nnzL
    const growth = meanTime(a, edges, (x) => factor.update(x))
    const gained = (factor.stats.nnzL - before) / edges.length
    return { times: { growth }, facts: { gained }, check: () => checkSolution(changed, factor.solve(b)) }
  })
}

export function inverseContender({ system, newFactor }: Subject): Contender {
  return repeating('selected inverse', () => {
    const factor = timed(newFactor)
    const inverse = timed(() => factor.result.selectedInverse())
    const matrix = timed(() => inverse.result.matrix())
    return {
      times: { factor: factor.milliseconds, inverse: inverse.milliseconds, matrix: matrix.milliseconds },
      check: () => checkInverse(system, factor.result, matrix.result),
    }
  })
}

/** Holds some columns of `z` against checked solves. Both may be off by the condition number. */
function checkInverse(system: System<SparseMatrix>, factor: SparseCholeskyFactor, z: SparseMatrix): void {
  const { dtype, rows } = system.a
  const width = widthOf(dtype)
  const tolerance = (ROUNDINGS_ALLOWED * unitRoundoff(dtype)) / factor.rcond()
  for (const j of placesIn(system.a)) {
    const b = allocate(dtype, rows)
    b[width * j] = 1
    const x = factor.solve(b)
    checkSolution({ ...system, b }, x)
    const stored = z.rowIndex.subarray(z.colPtr[j], z.colPtr[j + 1])
    const isRight = stored.every((i, k) => {
      const gap = (part: number): number => z.values[width * (z.colPtr[j] + k) + part] - x[width * i + part]
      return modulus(gap(0), width === 2 ? gap(1) : 0) <= tolerance * x[width * j]
    })
    if (!isRight || !stored.includes(j)) throw new Error(`wrong inverse: its column ${j} is not that of a solve`)
  }
}

export function fileContender({ system, newFactor }: Subject): Contender {
  return {
    name: 'save and load',
    async start(atEnd): Promise<Runner> {
      const folder = await mkdtemp(join(diskFolder(), 'cholla-bench-'))
      atEnd(() => rm(folder, { recursive: true }))
      const run = (): Promise<Trial> => saveAndLoad(system, newFactor(), join(folder, 'factor'))
      return { first: await run(), repeat: run }
    },
  }
}

async function saveAndLoad(system: System, factor: SparseCholeskyFactor, path: string): Promise<Trial> {
  const started = performance.now()
  await saveFactor(path, factor)
  const saved = performance.now()
  const loaded = await loadFactor(path, { kind: 'sparse-cholesky' })
  const times = { save: saved - started, load: performance.now() - saved }
  const megabytes = (await stat(path)).size / MEGABYTE
  await rm(path)
  const check = (): void => {
    const [x, expected] = [loaded.solve(system.b), factor.solve(system.b)]
    checkSolution(system, x)
    if (x.some((value, k) => value !== expected[k])) throw new Error('the loaded factor solves to other bits')
  }
  return { times, facts: { megabytes }, check }
}
