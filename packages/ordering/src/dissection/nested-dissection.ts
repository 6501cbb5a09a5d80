import type { SparseMatrix } from '@cholla/core'
import { checkOptionKeys, checkSquare, invalidArgument } from '@cholla/core/internal'
import { type ThreadOptions, threadsFor } from '@cholla/scheduler/internal'
import { checkSparse } from '@cholla/sparse/internal'
import { graphOf, roomFor } from '../graph.ts'
import { plainCopy } from '../portable/copies.ts'
import { withArena } from '../portable/lend.ts'
import { dissect } from './dissect.ts'

/** The options of `nestedDissection`. */
export interface NestedDissectionOptions extends ThreadOptions {
  /** A whole number from 0 to 2³² − 1 that fixes the random choices. By default 0. */
  seed?: number
}

/**
 * A multilevel nested dissection ordering of a square matrix: a permutation p for which the Cholesky factor of A(p, p)
 * has few entries. `p[k]` is the original index of pivot k. It depends on the pattern of A + Aᵀ and the seed alone.
 */
export function nestedDissection(A: SparseMatrix, options: NestedDissectionOptions = {}): Int32Array {
  checkSparse('A', A)
  checkSquare('A', A)
  checkOptionKeys(options, ['threads', 'createWorker', 'seed'], 'nestedDissection')
  const { seed = 0 } = options
  if (typeof seed !== 'number' || seed >>> 0 !== seed) {
    throw invalidArgument('seed', 'a whole number from 0 to 2³² − 1', seed)
  }
  const threads = threadsFor(options)
  return withArena(roomFor(A), (arena) => plainCopy(dissect(graphOf(A, arena), { arena, threads, seed })))
}
