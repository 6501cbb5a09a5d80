/** The condition estimate of every factor. */
import type { DenseMatrix, DType, Values } from '@cholla/core'
import { view } from '@cholla/core/internal'
import { estimateOneNorm } from '@cholla/refine'
import { throwIfStopped } from '@cholla/scheduler/internal'

/** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), for an A whose 1-norm is `norm`. Without `solveAdjoint` it is Hermitian. */
export function reciprocalCondition<D extends DType>(
  dtype: D,
  size: number,
  norm: number,
  solveInPlace: (x: DenseMatrix<D>) => void,
  solveAdjoint?: (x: DenseMatrix<D>) => void,
): number {
  if (size === 0) return 1
  // Solving with √‖A‖ x keeps the solution in range when A is very large or very small.
  const scale = Math.sqrt(norm)
  if (scale === 0) return 0
  const scaled = (solve: typeof solveInPlace) => (x: Values<D>) => {
    throwIfStopped()
    for (let k = 0; k < x.length; k++) x[k] *= scale
    solve(view<D>(dtype, size, 1, x))
    return x
  }
  const estimate = estimateOneNorm<D>({
    dtype,
    rows: size,
    apply: scaled(solveInPlace),
    applyAdjoint: solveAdjoint && scaled(solveAdjoint),
  })
  return Number.isFinite(norm) ? Math.min(1, 1 / (estimate * scale)) : 0
}
