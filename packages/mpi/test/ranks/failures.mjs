// Fails in many ways, most of them on the last rank alone, and solves a good system after each.
import { dense } from '@cholla/core'
import { distributedBand, distributedCholesky, distributedDense, gather, scatter } from '@cholla/mpi'
import { comm, failureOf, give } from './exchange.mjs'

const isLast = comm.rank === comm.size - 1
const onLast = (bad, good) => (isLast ? bad : good)
const rows = 150
const good = (i, j) => (i === j ? 4 : i - j === 1 ? -1 : 0)
const spoiled = (row, value) => (i, j) => (i === row && j === row ? value() : good(i, j))
const tiles = (init) => distributedDense(comm, { rows, entry: good, blockSize: 4, ...init })
const band = (init) => distributedBand(comm, { rows, entry: good, bandwidth: 2, ...init })
const ones = (length = rows) => new Float64Array(length).fill(1)

function solveWithFaultyKernels(a) {
  let isArmed = false
  const faulty =
    (base, name) =>
    (...operands) =>
      isArmed ? JSON.parse('{') : base[name](...operands)
  const create = (base) =>
    Object.fromEntries(['gemm', 'gemv', 'trsm', 'forwardSolve'].map((name) => [name, faulty(base, name)]))
  const factor = distributedCholesky(a, { kernels: { name: 'faulty', create } })
  isArmed = isLast
  factor.solve(ones())
}

const ways = {
  denseKernel: () => solveWithFaultyKernels(tiles()),
  bandKernel: () => solveWithFaultyKernels(band()),
  factors: () => onLast(distributedCholesky(band()), distributedCholesky(band())).solve(ones()),
  matrices: () => distributedCholesky(onLast(tiles(), tiles())),
  huge: () => tiles({ rows: 1e8 }),
  rows: () => tiles({ rows: onLast(-1, rows) }),
  sizes: () => band({ rows: onLast(rows + 1, rows) }),
  option: () => distributedCholesky(tiles(), onLast({ kernel: 'simd' }, {})),
  kernels: () => distributedCholesky(band(), { kernels: onLast('fast', 'simd') }),
  grid: () => tiles({ gridRows: 5 }),
  nan: () => tiles({ entry: spoiled(77, () => Number.NaN) }),
  thrown: () => band({ entry: spoiled(rows - 1, () => JSON.parse('{')) }),
  communicator: () => distributedDense(onLast(undefined, comm), { rows, entry: good }),
  matrix: () => distributedCholesky(onLast(dense([[1]]), tiles())),
  length: () => distributedCholesky(band()).solve(ones(onLast(3, rows))),
  values: () => distributedCholesky(tiles()).solve(ones().fill(onLast(2, 1))),
  calls: () => distributedCholesky(tiles())[onLast('logDet', 'rcond')](),
  gather: () => gather(onLast(1, band())),
  asymmetric: () =>
    scatter(
      comm,
      onLast(
        dense([
          [2, 1],
          [0, 2],
        ]),
        undefined,
      ),
      { root: comm.size - 1 },
    ),
}
for (const row of [0, 48, 49, 73, 140, rows - 1]) {
  ways[`dense pivot ${row}`] = () => distributedCholesky(tiles({ entry: spoiled(row, () => -1) }))
  ways[`band pivot ${row}`] = () => distributedCholesky(band({ entry: spoiled(row, () => -1) }))
}

const factor = distributedCholesky(band())
give(Object.entries(ways).map(([way, action]) => ({ way, ...failureOf(action), after: factor.solve(ones())[75] })))
