/** Whether a matrix of the user's suits a suite. On a suite's own matrices a refusal is a failure like any other. */
import { ChollaError, type SparseMatrix } from '@cholla/core'
import { cholesky, ldl, lu } from 'cholla'
import { isSingular, loadMatrix, type MatrixSource } from '../problems/matrices.ts'
import { messageOf } from './race.ts'

/** What a suite asks of a matrix, beyond being sparse. All but `'any-shape'` need a square one. */
export type Need = 'any-shape' | 'definite' | 'symmetric' | 'nonsingular'

/** The matrix, or the reason why it does not suit. Only a factorization can tell, and this one is not timed. */
export async function loadIfSuitable(source: MatrixSource, need: Need | undefined): Promise<SparseMatrix | string> {
  const a = await loadMatrix(source.address, need === 'any-shape').catch(messageOf)
  if (typeof a === 'string') return a
  if (a.rows === 0) return 'it is empty'
  try {
    if (need === 'definite') cholesky(a)
    if (need === 'nonsingular') lu(a)
    // The suites know the corpus's singular matrices, and keep them from the peers.
    if (need === 'symmetric' && ldl(a).inertia?.zero && !isSingular(source)) return 'it is singular'
    return a
  } catch (error) {
    if (error instanceof ChollaError) return error.message.split('. ')[0] // The rest is advice to a programmer.
    throw error
  }
}
