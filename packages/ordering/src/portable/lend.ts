/** Which arena a job gets. */
import { Arena } from './arena.ts'
import { CompiledArena } from './compiled-arena.ts'

/** A job with less room than this is over before WebAssembly would have been compiled. */
const LEAST_COMPILED_ROOM = 2 ** 15

/** A new memory has at least this room, so that it can serve later jobs. Pages that stay untouched cost nothing. */
const LEAST_ROOM = 2 ** 22

/** Just under the 4 GiB that WebAssembly can address. */
const MOST_ROOM = 2 ** 30 - 2 ** 16

/** A plain arena has at most 256 MB in one piece, which any platform can find. */
const MOST_PLAIN_ROOM = 2 ** 26

/** A memory of which no more than 32 MB were touched is kept for the next job, which then touches no fresh pages. */
const MOST_KEPT = 2 ** 23

let kept: CompiledArena | undefined

/** An arena for about `room` entries. More can be taken from it, but steps then run more slowly. */
export function arenaFor(room: number): Arena {
  if (room < LEAST_COMPILED_ROOM) return new Arena()
  try {
    return new CompiledArena(Math.min(Math.max(room, LEAST_ROOM), MOST_ROOM))
  } catch {
    // There is no WebAssembly here, or no address space for it.
    return new Arena(Math.min(room, MOST_PLAIN_ROOM))
  }
}

/** Lends an arena to `job`, whose result must not hold any of its arrays. */
export function withArena<T>(room: number, job: (arena: Arena) => T): T {
  if (room < LEAST_COMPILED_ROOM) return job(new Arena())
  const arena = kept && kept.room >= room ? kept : arenaFor(room)
  kept = undefined // A listener for progress may start a job of its own
  try {
    return job(arena)
  } finally {
    if (arena instanceof CompiledArena && arena.peak <= MOST_KEPT) {
      arena.clear()
      kept = arena
    }
  }
}
