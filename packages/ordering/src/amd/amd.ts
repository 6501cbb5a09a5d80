import type { SparseMatrix } from '@cholla/core'
import { checkSquare } from '@cholla/core/internal'
import { checkSparse } from '@cholla/sparse/internal'
import { graphOf, roomFor } from '../graph.ts'
import { plainCopy } from '../portable/copies.ts'
import { withArena } from '../portable/lend.ts'
import { minimumDegree } from './minimum-degree.ts'

/**
 * An approximate minimum degree ordering of a square matrix: a permutation p for which the Cholesky factor of
 * A(p, p) has few entries. `p[k]` is the original index of pivot k. Only the pattern of A + Aᵀ is read.
 */
export function amd(A: SparseMatrix): Int32Array {
  checkSparse('A', A)
  checkSquare('A', A)
  return withArena(roomFor(A), (arena) => plainCopy(minimumDegree(graphOf(A, arena), { arena }).order))
}
