/** Whether a matrix of the user's suits a suite. On a suite's own matrices a refusal is a failure like any other. */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { cholesky, ldl } from 'cholla'
import { loadMatrix } from '../problems/matrices.ts'
import { messageOf } from './race.ts'

/** What a suite asks of a matrix, beyond being square and sparse. */
export type Need = 'definite' | 'symmetric'

/** Only a factorization tells whether a matrix is definite. It is not timed. */
const TRIALS: Record<Need, (a: SparseMatrix) => unknown> = { definite: cholesky, symmetric: ldl }

/** The matrix at `address`, or the reason why it does not suit. */
export async function loadIfSuitable(address: string, need: Need | undefined): Promise<SparseMatrix | string> {
  const a = await loadMatrix(address).catch(messageOf)
  if (typeof a === 'string') return a
  if (a.rows === 0) return 'it is empty'
  try {
    if (need) TRIALS[need](a)
    return a
  } catch (error) {
    if (error instanceof ChollaError) return error.message
    throw error
  }
}
