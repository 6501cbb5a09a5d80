import { deepStrictEqual } from 'node:assert'
import {
  ALL_DTYPES,
  adjointOf,
  differenceOf,
  entryAt,
  factorRatio,
  oneNormOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  roundoffOf,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cholesky, convert, dense } from '../../cholla/src/index.ts'
import { outputsOf } from './jobs.ts'

const withinBand = (a, bandwidth: number) =>
  tabulate(a.dtype, a.rows, a.cols, (i, j) => (Math.abs(i - j) <= bandwidth ? entryAt(a, i, j) : [0, 0]))

/** Barely definite, so that what one end of a rank's rows does is still felt at the other. */
const chain = (dtype, order: number, bandwidth: number) =>
  tabulate(dtype, order, order, (i, j) => {
    if (Math.abs(i - j) > bandwidth) return [0, 0]
    return i === j
      ? [2 * bandwidth + 1e-3, 0]
      : dtype.startsWith('complex')
        ? [-Math.cos(i - j), Math.sin(j - i)]
        : [-1, 0]
  })

function systemsFor(ranks: number, count: number) {
  const common = {
    dtype: fc.constantFrom(...ALL_DTYPES),
    triangle: fc.constantFrom('lower', 'upper'),
    kernels: fc.constantFrom('simd', 'reference', 'native'),
    order: fc.integer({ min: 0, max: 110 }),
    cols: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
  }
  const grid = fc.record({
    ...common,
    blockSize: fc.integer({ min: 2, max: 40 }),
    gridRows: fc.constantFrom(...[1, 2, 3, 4].filter((rows) => ranks % rows === 0)),
  })
  const band = fc.record({ ...common, bandwidth: fc.integer({ min: 0, max: 14 }) })
  const drawn = [grid, band].flatMap((kind) => fc.sample(kind, { numRuns: count, seed: ranks, unbiased: true }))
  const fixed = [
    { dtype: 'float64', order: 301, cols: 1, seed: 1 },
    { dtype: 'complex128', order: 0, cols: 1, seed: 1 },
    { dtype: 'float32', order: 0, cols: 1, seed: 1, bandwidth: 2 },
    { dtype: 'float64', order: 5, cols: 1, seed: 1, bandwidth: 9 },
  ]
  return [...drawn, ...fixed].map(({ dtype, order, cols, seed, ...layout }) => {
    const isChain = layout.bandwidth > 0 && seed % 2 === 0
    const a = isChain ? chain(dtype, order, layout.bandwidth) : randomDefinite(dtype, order, seed)
    return { a: withinBand(a, layout.bandwidth ?? order), b: randomDense(dtype, order, cols, seed + 1), ...layout }
  })
}

function expectSolved({ a, b, triangle, bandwidth }, outputs) {
  const { x, again, logDet, whole, l, rcond, refined } = outputs[0].shared
  for (const { shared } of outputs) deepStrictEqual(shared, outputs[0].shared)
  expect(again).toEqual(x)
  expect(solveRatio(a, x, b)).toBeLessThan(RATIO_LIMIT)
  const serial = cholesky(a)
  const tolerance = (RATIO_LIMIT * roundoffOf(a.dtype)) / serial.rcond()
  expect(oneNormOf(differenceOf(x, serial.solve(b)))).toBeLessThanOrEqual(tolerance * oneNormOf(x))
  expect(Math.abs(logDet - serial.logDet())).toBeLessThanOrEqual(tolerance * a.rows)
  expect(oneNormOf(differenceOf(l ? whole : convert(whole, 'dense'), a))).toBe(0)

  const asked = outputs.flatMap(({ asked }) => asked)
  const diagonals = Math.min(bandwidth ?? a.rows, a.rows - 1) + 1
  expect([asked.length, new Set(asked).size]).toEqual(Array(2).fill((diagonals * (2 * a.rows - diagonals + 1)) / 2))
  if (l) {
    expect(factorRatio(a, triangle === 'upper' ? adjointOf(l) : l)).toBeLessThan(RATIO_LIMIT)
    expect(rcond / serial.rcond()).toBeCloseTo(1, 1)
    expect(refined.converged).toBe(true)
    expect(solveRatio(a, refined.x, b)).toBeLessThan(2)
    return
  }
  for (const { start, local } of outputs)
    expect(oneNormOf(differenceOf(local, { ...x, rows: local.rows, offset: start }))).toBe(0)
}

test.for([
  ...[1, 2, 3, 4].map((ranks) => ({ ranks, mpi: 'Open MPI', count: 16 })),
  { ranks: 9, mpi: 'Open MPI', count: 4 },
  { ranks: 2, mpi: 'MPICH', count: 6 },
])('$ranks ranks of $mpi agree with the serial solver and with each other', (job, context) => {
  const systems = systemsFor(job.ranks, job.count)
  const outputs = outputsOf(context, job, 'solve', systems)
  for (const [k, system] of systems.entries())
    expectSolved(
      system,
      outputs.map((ofRank) => ofRank[k]),
    )
})

test('a long interior is right whether its spike dies away or not', (context) => {
  const errors = outputsOf(context, { ranks: 4 }, 'long-band', [4 + 1e-7, 9])
  expect(errors.flat()).toEqual(Array(8).fill(expect.closeTo(0, 13)))
})

test.for([1, 2, 3, 4])('the examples of IMSL come out right on %i ranks', (ranks, context) => {
  const real = dense([
    [1, -3, 2],
    [-3, 10, -5],
    [2, -5, 6],
  ])
  const above = [
    [-1, 1],
    [1, 2],
    [0, 4],
    [1, 1],
  ]
  const hermitian = tabulate('complex128', 5, 5, (i, j) => {
    if (Math.abs(i - j) > 1) return [0, 0]
    return i === j ? [[2, 4, 10, 6, 9][i], 0] : [above[Math.min(i, j)][0], (j - i) * above[Math.min(i, j)][1]]
  })
  const identity = ({ dtype, rows }) => tabulate(dtype, rows, rows, (i, j) => [Number(i === j), 0])
  const b = tabulate('complex128', 5, 1, (i) => [[1, 12, 1, -3, 25][i], [5, -6, -16, -3, 16][i]])
  const systems = [
    { a: real, b: identity(real), blockSize: 1 },
    { a: real, b: dense([[27], [-78], [64]]), blockSize: 1 },
    { a: hermitian, b, blockSize: 1, triangle: 'upper' },
    { a: hermitian, b, bandwidth: 1, triangle: 'upper' },
    { a: hermitian, b: identity(hermitian), blockSize: 2, triangle: 'upper' },
  ]
  const results = outputsOf(context, { ranks }, 'solve', systems)[0].map(({ shared }) => shared)
  const near = (numbers: number[], digits = 10) => numbers.map((number) => expect.closeTo(number, digits))
  expect([...results[0].x.data]).toEqual(near([35, 8, -5, 8, 2, -1, -5, -1, 1]))
  expect(1 / results[0].rcond).toBeCloseTo(18 * 48, 6)
  expect([...results[1].refined.x.data]).toEqual(near([1, -4, 7]))
  for (const k of [2, 3]) expect([...results[k].x.data]).toEqual(near([2, 1, 3, 0, -1, -1, 0, -2, 3, 2]))
  expect([...results[4].x.data.subarray(0, 2)]).toEqual(near([0.7166, 0], 4))
})
