/** The kernels that the library replaces. Each sends small operands back to the built-in one. */
import type { DenseMatrix } from '@cholla/core'
import { block } from '@cholla/core/internal'
import type { CustomKernels, KernelSet } from '@cholla/kernels'
import { Blas } from './blas.ts'
import { crossoversOf } from './crossovers.ts'
import { Halves } from './halves.ts'
import type { Library } from './library.ts'
import { checkOperand } from './operands.ts'
import { wrongRoutine } from './self-check.ts'

export type Replacements = ReturnType<CustomKernels['create']>

export function createKernels(library: Library, base: KernelSet): Replacements {
  const blas = new Blas(library, base.dtype)
  const wrong = wrongRoutine(blas, base)
  if (wrong) throw library.refusal(`its ${wrong} gives wrong results in ${base.dtype}`)
  const halves = new Halves(blas, base)
  const least = crossoversOf(base.dtype)

  return {
    copiesOperands: false,
    gemm(alpha, a, b, beta, c, form): void {
      if (c.cols * a.rows * a.cols < least.product) base.gemm(alpha, a, b, beta, c, form)
      else blas.gemm(alpha, a, b, beta, c, form)
    },
    gemmt(alpha, a, b, beta, c, form): void {
      if (triangleWork(c, a) < least.gemmt) base.gemmt(alpha, a, b, beta, c, form)
      else halves.gemmt(alpha, a, b, beta, c, form)
    },
    herk(alpha, a, beta, c, form): void {
      if (triangleWork(c, a) < least.rankUpdate) base.herk(alpha, a, beta, c, form)
      else blas.rankUpdate('herk', alpha, a, beta, c, form)
    },
    syrk(alpha, a, beta, c, form): void {
      if (triangleWork(c, a) < least.rankUpdate) base.syrk(alpha, a, beta, c, form)
      else blas.rankUpdate('syrk', alpha, a, beta, c, form)
    },
    gemv(alpha, a, x, y, operation): void {
      if (a.rows * a.cols < least.gemv) base.gemv(alpha, a, x, y, operation)
      else blas.gemv(alpha, a, x, y, operation)
    },
    trsm(t, b, form): void {
      if (triangleWork(t, b) < least.trsm) base.trsm(t, b, form)
      else halves.trsm(t, b, form)
    },
    potrf(a, triangle): number {
      if (a.rows ** 3 / 6 < least.potrf) return base.potrf(a, triangle)
      return blas.potrf(a, triangle) ?? halves.potrf(a, triangle)
    },
    forwardSolve(panel, x): void {
      if (panel.rows * panel.cols < least.solve) base.forwardSolve(panel, x)
      else substitute(blas, panel, x, 'none')
    },
    backwardSolve(panel, x): void {
      if (panel.rows * panel.cols < least.solve) base.backwardSolve(panel, x)
      else substitute(blas, panel, x, 'adjoint')
    },
  }
}

/** The multiply-adds that it takes to update a `triangle` from a `rectangle`, or to apply it to one. */
function triangleWork(triangle: DenseMatrix, rectangle: DenseMatrix): number {
  return (triangle.rows * rectangle.rows * rectangle.cols) / 2
}

function substitute(blas: Blas, panel: DenseMatrix, x: DenseMatrix, operation: 'none' | 'adjoint'): void {
  const { rows, cols } = panel
  checkOperand('The panel', blas.dtype, panel, rows, Math.min(rows, cols))
  checkOperand('x', blas.dtype, x, rows, 1)
  const [l1, l2] = [block(panel, 0, 0, cols, cols), block(panel, cols, 0, rows - cols, cols)]
  const [x1, x2] = [block(x, 0, 0, cols, 1), block(x, cols, 0, rows - cols, 1)]
  if (operation === 'adjoint') blas.gemv(-1, l2, x2, x1, operation) // x₁ −= L₂ᴴ x₂
  blas.trsv(l1, x1, operation)
  if (operation === 'none') blas.gemv(-1, l2, x1, x2, operation) //    x₂ −= L₂ x₁
}
