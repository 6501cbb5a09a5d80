/** A library can load and still be wrong: built for another processor or calling convention, or not a BLAS at all. */
import type { DenseMatrix, DType } from '@cholla/core'
import { block, copyOf, unitRoundoff, widthOf, zeros } from '@cholla/core/internal'
import type { KernelSet } from '@cholla/kernels'
import { LOWER_RANK, RIGHT_LOWER_ADJOINT, TIMES_ADJOINT } from '@cholla/kernels/internal'
import type { Blas } from './blas.ts'

/** Past the widest register tile, and odd, so that full tiles and edges both run. */
const ORDER = 37

type Call = (output: DenseMatrix) => unknown

/** The name of the first routine that disagrees with the built-in kernels, if any does. */
export function wrongRoutine(blas: Blas, base: KernelSet): string | undefined {
  const a = dominant(base.dtype)
  const first = (c: DenseMatrix): DenseMatrix => block(c, 0, 0, ORDER, 1)
  const calls: Record<string, [native: Call, builtIn: Call]> = {
    gemm: [(c) => blas.gemm(-1, a, a, 1, c, TIMES_ADJOINT), (c) => base.gemm(-1, a, a, 1, c, TIMES_ADJOINT)],
    herk: [(c) => blas.rankUpdate('herk', -1, a, 1, c, LOWER_RANK), (c) => base.herk(-1, a, 1, c, LOWER_RANK)],
    syrk: [(c) => blas.rankUpdate('syrk', -1, a, 1, c, LOWER_RANK), (c) => base.syrk(-1, a, 1, c, LOWER_RANK)],
    trsm: [(c) => blas.trsm(a, c, RIGHT_LOWER_ADJOINT), (c) => base.trsm(a, c, RIGHT_LOWER_ADJOINT)],
    gemv: [(c) => blas.gemv(-1, a, first(a), first(c), 'none'), (c) => base.gemv(-1, a, first(a), first(c), 'none')],
    trsv: [(c) => blas.trsv(a, first(c), 'none'), (c) => base.forwardSolve(a, first(c))],
    potrf: [(c) => blas.potrf(c, 'lower') ?? base.potrf(c, 'lower'), (c) => base.potrf(c, 'lower')],
  }
  const tolerance = 8 * ORDER * unitRoundoff(base.dtype)
  return Object.keys(calls).find((name) => {
    const [found, expected] = calls[name].map((call) => {
      const output = copyOf(a)
      call(output)
      return output.data
    })
    for (let k = 0; k < found.length; k++) if (!(Math.abs(found[k] - expected[k]) <= tolerance)) return true
    return false
  })
}

/** A matrix with 2 on the diagonal, whose other entries in a row or column add up to less. */
function dominant(dtype: DType): DenseMatrix {
  const a = zeros(dtype, ORDER, ORDER)
  const width = widthOf(dtype)
  for (let k = 0; k < a.data.length; k++) a.data[k] = Math.sin(k) / ORDER
  for (let j = 0; j < ORDER; j++) a.data.set([2, 0].slice(0, width), width * j * (ORDER + 1))
  return a
}
