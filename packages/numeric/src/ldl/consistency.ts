import { ChollaError, type DenseMatrix, type SparseMatrix } from '@cholla/core'
import { block, unitRoundoff } from '@cholla/core/internal'
import { LARGEST_MISFIT } from '@cholla/dense/internal'
import { multiply, norm } from '@cholla/sparse'

/**
 * A solve with zero pivots ignores as many equations. They hold anyway, to rounding, exactly when b is in the range
 * of A. The test allows half the digits, since pivot growth costs some and an inconsistent b costs nearly all.
 */
export function checkConsistent(a: SparseMatrix, rank: number, x: DenseMatrix, b: DenseMatrix): void {
  const residual = multiply(a, x)
  for (let at = 0; at < b.data.length; at++) residual.data[at] -= b.data[at]
  const normOfA = norm(a, 'infinity')
  for (let j = 0; j < x.cols; j++) {
    const [r, solution, given] = [residual, x, b].map((matrix) => norm(block(matrix, 0, j, matrix.rows, 1), 'max'))
    if (r <= Math.min(Math.sqrt(unitRoundoff(a.dtype)) * (normOfA * solution + given), LARGEST_MISFIT * given)) continue
    const message =
      `The matrix is singular, with rank ${rank} and order ${a.rows}, and column ${j} of b (counting from 0) is not in ` +
      'its range. Look for missing constraints, or for equations that contradict each other'
    throw new ChollaError('SINGULAR', message)
  }
}
