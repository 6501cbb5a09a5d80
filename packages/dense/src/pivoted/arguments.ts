/** Checks that the factorizations with symmetric pivoting share. */
import { ChollaError, type DenseMatrix } from '@cholla/core'
import { checkDense, invalidArgument } from '@cholla/core/internal'

export function checkTolerance(tolerance: unknown): void {
  if (tolerance === undefined || (typeof tolerance === 'number' && Number.isFinite(tolerance) && tolerance >= 0)) return
  throw invalidArgument('tolerance', 'a finite number, 0 or more', tolerance)
}

/** Checks that `a` can take the place of the matrix behind `factor`. */
export function checkReplacement(a: DenseMatrix, { dtype, rows: n }: DenseMatrix): void {
  checkDense('A', a)
  if (a.dtype !== dtype) throw invalidArgument('A.dtype', `'${dtype}', as the factor's is`, a.dtype)
  if (a.rows !== n || a.cols !== n) {
    throw new ChollaError('PATTERN_MISMATCH', `The factor is ${n} × ${n}, but A is ${a.rows} × ${a.cols}`)
  }
}
