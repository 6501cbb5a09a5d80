import { ChollaError, type DType } from '@cholla/core'
import { MODULES } from '../generated/modules.ts'
import { threadMemory } from './memory.ts'

/** The exports of `assembly/index.ts`. */
export interface SimdModule {
  gemm(alphaRe: number, alphaIm: number, betaRe: number, betaIm: number): void
  gemv(alphaRe: number, alphaIm: number, transposed: number, conjugate: number, first: number): void
  trsm(left: number, lower: number, unit: number): void
  potrf(): number
  pivotPanel(
    swaps: number,
    hermitian: number,
    threshold: number,
    tolerance: number,
    dropsZeros: number,
    perturbation: number,
  ): number
  scaleByPivots(hermitian: number, inverse: number, limit: number): number
  extendAdd(rows: number, cols: number, firstRow: number, firstCol: number, shift: number): void
  forwardSolve(first: number): void
  backwardSolve(first: number): void
}

export function instantiate(dtype: DType): SimdModule {
  try {
    const text = atob(MODULES[dtype])
    const bytes = new Uint8Array(text.length)
    for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k)
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory: threadMemory() } })
    return instance.exports as unknown as SimdModule
  } catch (cause) {
    const message = `WebAssembly SIMD cannot run here (${cause}). Pass kernels: 'reference'`
    throw new ChollaError('BACKEND_UNAVAILABLE', message, { cause })
  }
}
