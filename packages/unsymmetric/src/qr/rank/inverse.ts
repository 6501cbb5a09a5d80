/** An inverse of R, as the solves and the checks of the rank use it. */
import type { DenseMatrix } from '@cholla/core'
import { zeros } from '@cholla/core/internal'
import type { Pass } from '../fronts/factor.ts'
import { substituteBack, substituteForward } from '../fronts/substitute.ts'

/** A map from the rows of R to the columns of A, and its adjoint. Both may overwrite their argument. */
export interface Inverse {
  readonly rank: number
  apply(c: DenseMatrix): DenseMatrix
  applyAdjoint(x: DenseMatrix): DenseMatrix
}

/** R₁₁⁻¹, which gives the basic solution: the one that is zero in the dependent columns. */
export function basicInverse(pass: Pass): Inverse {
  return {
    rank: pass.independent.length,
    apply(c: DenseMatrix): DenseMatrix {
      const x = zeros(c.dtype, pass.analysis.order.length, c.cols)
      substituteBack(pass, c, x)
      return x
    },
    applyAdjoint: (x) => substituteForward(pass, x),
  }
}
