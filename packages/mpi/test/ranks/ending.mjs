// Rank 1 ends in the way that is named, while rank 0 needs it.
import { distributedDense, world } from '@cholla/mpi'

const comm = world()
const way = process.argv[2]
if (comm.rank === 1 && way === 'killed') process.kill(process.pid, 'SIGKILL')
if (comm.rank === 1 && way === 'thrown') throw new Error('A mistake of the program')
if (comm.rank === 0) distributedDense(comm, { order: 3, entry: (i, j) => Number(i === j) })
