/** The kernel set in plain TypeScript: each kernel is its definition, written as loops. */
import type { DType } from '@cholla/core'
import { allocate } from '@cholla/core/internal'
import { type KernelSet, SCRATCH_ENTRIES } from '../contract.ts'
import { pivotPanel, scaleByPivots } from './pivoting.ts'
import { extendAdd, gemm, gemmt, gemv, herk, syrk } from './products.ts'
import { backwardSolve, forwardSolve, potrf, trsm } from './triangular.ts'

export function createReferenceKernels(dtype: DType): KernelSet {
  const scratch = allocate(dtype, SCRATCH_ENTRIES)
  return {
    name: 'reference',
    dtype,
    scratch,
    copiesOperands: false,
    gemm,
    gemmt,
    gemv,
    herk,
    syrk,
    trsm,
    potrf,
    pivotPanel,
    scaleByPivots,
    extendAdd,
    forwardSolve,
    backwardSolve,
  }
}
