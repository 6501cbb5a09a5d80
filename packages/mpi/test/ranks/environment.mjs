// What starting MPI has left in the environment.
import { give } from './exchange.mjs'

give(process.env.UCX_MEM_EVENTS)
