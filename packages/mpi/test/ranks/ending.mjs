// Rank 1 ends in the way that is named, while rank 0 needs it.
import { distributedDense, world } from '@cholla/mpi'

const way = process.argv[2] ?? ''
const comm = way.endsWith('InGroup') ? world().split(0) : world()
if (comm.rank === 1 && way === 'killed') process.kill(process.pid, 'SIGKILL')
if (comm.rank === 1 && way === 'thrown') throw new Error('A mistake of the program')
if (comm.rank === 1 && way === 'lostInGroup') distributedDense(undefined, {})
if (comm.rank === 0) distributedDense(comm, { rows: 3, entry: (i, j) => Number(i === j) })
