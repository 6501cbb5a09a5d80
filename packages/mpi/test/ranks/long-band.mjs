// For each diagonal, the largest residual of a pentadiagonal system, as a part of the largest unknown.
import { distributedBand, distributedCholesky } from '@cholla/mpi'
import { comm, give, input } from './exchange.mjs'

const rows = 7001
const b = Array.from({ length: rows }, (_, i) => Math.sin(i))
const largest = (values) => Math.max(...values.map(Math.abs))

give(
  input.map((diagonal) => {
    const a = distributedBand(comm, { rows, bandwidth: 2, entry: (i, j) => (i === j ? diagonal : -1) })
    const x = distributedCholesky(a).solve(b)
    const residual = (i) => [-2, -1, 1, 2].reduce((sum, k) => sum + (x[i + k] ?? 0), b[i] - diagonal * x[i])
    return largest(b.map((_, i) => residual(i))) / largest(x)
  }),
)
