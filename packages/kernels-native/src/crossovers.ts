/**
 * The least work, in real multiply-adds, for which the library beats the built-in kernels. A call into it costs about
 * half a microsecond. They are constants, and apply to sizes alone, so every thread of every run takes the same path.
 */
export const CROSSOVER = {
  product: 8_000,
  rankUpdate: 8_000,
  trsm: 8_000,
  potrf: 8_000,
  gemv: 2_000,
  solve: 4_000,
} as const
