/**
 * Which path an operation takes. Everything here is a constant that applies to sizes alone, never a timing or an
 * address, so every thread of every run takes the same path and gets the same bits.
 */
import type { DType } from '@cholla/core'
import { flopWeight, isSingle } from '@cholla/core/internal'

/**
 * The least multiply-adds in `float64` for which OpenBLAS's AVX2 kernels beat the SIMD kernels: a call into the library
 * costs about 0.5 µs, and a solve makes two. They hold for operands in the scratch, where the factorizations keep their
 * small blocks. `gemv` mostly gets operands from elsewhere, which the SIMD kernels must copy.
 */
const CROSSOVERS = { product: 4000, gemmt: 30_000, rankUpdate: 12_000, trsm: 4000, potrf: 6000, gemv: 500, solve: 8000 }

export type Crossovers = Readonly<Record<keyof typeof CROSSOVERS, number>>

/** The same in multiply-adds of `dtype`. */
export function crossoversOf(dtype: DType): Crossovers {
  const cost = flopWeight(dtype) / (isSingle(dtype) ? 2 : 1)
  return Object.fromEntries(Object.entries(CROSSOVERS).map(([kernel, work]) => [kernel, work / cost])) as Crossovers
}

/** A larger triangle is halved, so that most of a solve is `gemm`. That gains a quarter at order 384. */
export const TRSM_LEAF = 64

/** The built-in kernels take diagonal blocks up to these orders, whose halves would be too small for the library. */
export const POTRF_LEAF = 64
export const GEMMT_LEAF = 32
