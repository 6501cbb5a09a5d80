/** Which options each dense factorization takes. */
import { keysOf } from '@cholla/core/internal'
import type { DenseLuOptions } from './lu/factor.ts'

export const FACTOR_KEYS: readonly string[] = /* @__PURE__ */ keysOf<DenseLuOptions>({
  threads: true,
  createWorker: true,
  kernels: true,
  onProgress: true,
  maxFactorBytes: true,
})

export const DENSE_CHOLESKY_KEYS: readonly string[] = /* @__PURE__ */ FACTOR_KEYS.concat('triangle')

export const DENSE_LDL_KEYS: readonly string[] = /* @__PURE__ */ DENSE_CHOLESKY_KEYS.concat('symmetry', 'zeroTolerance')

export const DENSE_QR_KEYS: readonly string[] = /* @__PURE__ */ FACTOR_KEYS.concat('rankTolerance')
