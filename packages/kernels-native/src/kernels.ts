/** The kernels that the library replaces. Each sends small operands back to the built-in one. */
import type { DenseMatrix, Scalar } from '@cholla/core'
import { block, flopWeight } from '@cholla/core/internal'
import type { CustomKernels, KernelSet, Operation, ProductForm } from '@cholla/kernels'
import { Blas } from './blas.ts'
import { CROSSOVER } from './crossovers.ts'
import type { Library } from './library.ts'
import { checkOperand, colsOf } from './operands.ts'
import { wrongRoutine } from './self-check.ts'

export type Replacements = ReturnType<CustomKernels['create']>

export function createKernels(library: Library, base: KernelSet): Replacements {
  const { dtype } = base
  const blas = new Blas(library, dtype)
  const wrong = wrongRoutine(blas, base)
  if (wrong) throw library.refusal(`its ${wrong} gives wrong results in ${dtype}`)
  const weight = flopWeight(dtype)

  function gemm(alpha: Scalar, a: DenseMatrix, b: DenseMatrix, beta: Scalar, c: DenseMatrix, form: ProductForm): void {
    if (weight * c.rows * c.cols * colsOf(a, form.a) < CROSSOVER.product) base.gemm(alpha, a, b, beta, c, form)
    else blas.gemm(alpha, a, b, beta, c, form)
  }

  function substitute(panel: DenseMatrix, x: DenseMatrix, operation: Operation): void {
    const { rows, cols } = panel
    checkOperand('The panel', dtype, panel, rows, Math.min(rows, cols))
    checkOperand('x', dtype, x, rows, 1)
    const [l1, l2] = [block(panel, 0, 0, cols, cols), block(panel, cols, 0, rows - cols, cols)]
    const [x1, x2] = [block(x, 0, 0, cols, 1), block(x, cols, 0, rows - cols, 1)]
    if (rows > cols && operation !== 'none') blas.gemv(-1, l2, x2, x1, operation)
    blas.trsv(l1, x1, operation)
    if (rows > cols && operation === 'none') blas.gemv(-1, l2, x1, x2, operation)
  }

  return {
    gemm,
    herk(alpha, a, beta, c, form): void {
      if ((weight * c.rows * a.rows * a.cols) / 2 < CROSSOVER.rankUpdate) base.herk(alpha, a, beta, c, form)
      else blas.rankUpdate('herk', alpha, a, beta, c, form)
    },
    syrk(alpha, a, beta, c, form): void {
      if ((weight * c.rows * a.rows * a.cols) / 2 < CROSSOVER.rankUpdate) base.syrk(alpha, a, beta, c, form)
      else blas.rankUpdate('syrk', alpha, a, beta, c, form)
    },
    gemv(alpha, a, x, y, operation): void {
      if (weight * a.rows * a.cols < CROSSOVER.gemv) base.gemv(alpha, a, x, y, operation)
      else blas.gemv(alpha, a, x, y, operation)
    },
    trsm(t, b, form): void {
      if ((weight * t.rows * b.rows * b.cols) / 2 < CROSSOVER.trsm) base.trsm(t, b, form)
      else blas.trsm(t, b, form)
    },
    potrf(a, triangle): number {
      return (
        ((weight * a.rows ** 3) / 6 < CROSSOVER.potrf ? undefined : blas.potrf(a, triangle)) ?? base.potrf(a, triangle)
      )
    },
    forwardSolve(panel, x): void {
      if (weight * panel.rows * panel.cols < CROSSOVER.solve) base.forwardSolve(panel, x)
      else substitute(panel, x, 'none')
    },
    backwardSolve(panel, x): void {
      if (weight * panel.rows * panel.cols < CROSSOVER.solve) base.backwardSolve(panel, x)
      else substitute(panel, x, 'adjoint')
    },
  }
}
