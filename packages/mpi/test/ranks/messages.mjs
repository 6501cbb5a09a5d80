// Every call of the binding, on three ranks.
import { dense } from '@cholla/core'
import { distributedBand, distributedCholesky, distributedDense, gather, scatter } from '@cholla/mpi'
import { convert } from '@cholla/storage'
import { comm, failureOf, give } from './exchange.mjs'

const { rank, size, implementation } = comm
const after = (data, action) => {
  action(data)
  return [...data]
}
const pair = comm.split(rank % 2)
const a = dense([
  [4, 2, 0],
  [2, 5, 1],
  [0, 1, 6],
])
const entry = (i, j) => Number(i === j)

give({
  place: { rank, size, implementation },
  sent: after(Int16Array.of(rank, 7, rank, 7), (data) => {
    if (rank === 2) comm.send(data.subarray(1, 3), 0, 5)
    if (rank === 0) comm.receive(data.subarray(2), 2, 5)
  }),
  short: failureOf(() =>
    rank === 1 ? comm.send(new Uint8Array(2), 0) : rank === 0 && comm.receive(new Uint8Array(3), 1),
  ),
  broadcast: after(Float64Array.of(rank), (data) => comm.broadcast(data, 1)),
  started: after(Uint8Array.of(rank), (data) => comm.startBroadcast(data, 2).wait()),
  reduced: after(Float32Array.of(rank + 0.5), (data) => comm.reduce(data, 'sum', 1)),
  extremes: ['min', 'max'].flatMap((kind) => after(Int32Array.of(5 - rank), (data) => comm.allReduce(data, kind))),
  pair: [pair.rank, pair.size, distributedCholesky(scatter(pair, a)).logDet()],
  refused: [() => comm.send([1], (rank + 1) % 3), () => comm.send(a.data, rank), () => comm.broadcast(a.data, 3)].map(
    failureOf,
  ),
  scattered: [a, convert(a, 'band', { triangle: 'upper', bandwidth: 1 })].map(
    (whole) => convert(gather(scatter(comm, rank === 1 ? whole : undefined, { root: 1 })), 'dense').data,
  ),
  bytes: [
    distributedDense(comm, { rows: 1500, blockSize: 25, entry }),
    distributedBand(comm, { rows: 30000, bandwidth: 9, entry }),
  ].flatMap((matrix) => [matrix.localBytes, distributedCholesky(matrix).localBytes]),
})
comm.barrier()
