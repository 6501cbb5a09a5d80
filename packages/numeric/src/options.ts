/** Which options each sparse factorization takes. */
import { keysOf } from '@cholla/core/internal'
import type { SparseCholeskyOptions } from './cholesky/factor.ts'
import type { SparseLdlOptions } from './ldl/options.ts'
import type { SparseFactorOptions } from './structure.ts'

const SPARSE_FACTOR_KEYS: readonly string[] = /* @__PURE__ */ keysOf<SparseFactorOptions>({
  ordering: true,
  triangle: true,
  threads: true,
  createWorker: true,
  onProgress: true,
  analysis: true,
  kernels: true,
  maxFactorBytes: true,
  outOfCore: true,
  shift: true,
})

export const PIVOTING_KEYS: readonly string[] = /* @__PURE__ */ keysOf<
  Omit<SparseLdlOptions, keyof SparseCholeskyOptions | 'symmetry'>
>({
  threshold: true,
  zeroTolerance: true,
  scaling: true,
  staticPivoting: true,
  signs: true,
  regularization: true,
})

export const SPARSE_CHOLESKY_KEYS: readonly string[] = /* @__PURE__ */ SPARSE_FACTOR_KEYS.concat('skipTolerance')

export const SPARSE_LDL_KEYS: readonly string[] = /* @__PURE__ */ SPARSE_FACTOR_KEYS.concat('symmetry', PIVOTING_KEYS)
