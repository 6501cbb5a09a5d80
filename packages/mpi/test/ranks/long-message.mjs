// Sends more bytes than a signed 32-bit count can hold, with a mark at each of the places that it is given.
import { comm, give, input } from './exchange.mjs'

const data = new Uint8Array(input.at(-1) + 1)
if (comm.rank === 0) {
  for (const [k, place] of input.entries()) data[place] = k + 1
  comm.send(data, 1)
} else comm.receive(data, 0)
give(input.map((place) => data[place]))
