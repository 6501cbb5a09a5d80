import { distributedBand, distributedCholesky, distributedDense, world } from '@cholla/mpi'

const ranks = world()
const say = (text) => ranks.rank === 0 && console.log(text)
const megabytes = ({ localBytes }) => (localBytes / 1e6).toFixed(1)

// A Gaussian process through samples of a sine.
const points = Array.from({ length: 1500 }, (_, k) => k / 150)
const covariance = (s, t) => Math.exp(-((s - t) ** 2) / 2)
const K = distributedDense(ranks, {
  rows: points.length,
  entry: (i, j) => covariance(points[i], points[j]) + (i === j ? 1e-4 : 0),
})
const weights = distributedCholesky(K).solve(points.map(Math.sin))
const predicted = points.reduce((sum, t, k) => sum + covariance(2.345, t) * weights[k], 0)
say(`Dense: ${megabytes(K)} MB on rank 0 of ${ranks.size}. The process puts sin(2.345) at ${predicted.toFixed(3)}`)

// A heated strip with cold edges. Each rank passes and gets only its own rows.
const width = 39
const A = distributedBand(ranks, {
  rows: 40_000,
  bandwidth: width,
  entry: (i, j) => (i === j ? 4 : i - j === width || (i - j === 1 && i % width > 0) ? -1 : 0),
})
const { start, end } = A.localRows
const temperatures = distributedCholesky(A).solveLocal(new Float64Array(end - start).fill(1))
const hottest = Float64Array.of(temperatures.reduce((most, t) => Math.max(most, t), 0))
ranks.allReduce(hottest, 'max')
say(`Band: ${megabytes(A)} MB on rank 0 of ${ranks.size}. The hottest point is at ${hottest[0].toFixed(3)}`)
