/**
 * Factorization, solve and inverse on the caller's own array. By default each works on a copy of what it overwrites,
 * so after a failure that array is as it was.
 */
import type { DenseMatrix, DType, HybridMatrix, PackedMatrix, RfpMatrix, StoredMatrix, Values } from '@cholla/core'
import { asColumns, checkFlag, checkOptionKeys, copyInto, copyOf } from '@cholla/core/internal'
import {
  checkColumns,
  checkInRange,
  EXECUTION_KEYS,
  type Execution,
  type ExecutionOptions,
  executionFor,
} from '@cholla/dense/internal'
import { isShared } from '@cholla/scheduler/internal'
import { executionOf, factorWorkspace, fillWorkspace, inverseFrom, solveWithLower, workspaceFor } from './cholesky.ts'
import { copyEntries } from './layout/copy.ts'
import { layoutOf } from './layout/formats.ts'
import { checkedNorm, checkFactor } from './layout/inspect.ts'
import { hybridToPacked, packedToHybrid } from './rearrange.ts'
import { checkStored } from './shape.ts'

/** The options of `factorStored`. */
export interface FactorStoredOptions extends ExecutionOptions {
  /**
   * By default true: the work is done on a copy, so that after a failure `a` is as it was. With false, a packed, RFP or
   * hybrid matrix is factored where it lies, in half the memory. Then a failed pivot leaves it partly overwritten, and
   * threads are used only if it lies in a `SharedArrayBuffer`. A band is always copied.
   */
  copy?: boolean
}

/**
 * Overwrites the positive definite `a` with L, where A = L Lᴴ, or with U = Lᴴ if it holds the upper triangle.
 * This is LAPACK's pptrf, pftrf or pbtrf.
 */
export function factorStored(a: StoredMatrix, options: FactorStoredOptions = {}): void {
  checkStored('A', a)
  checkOptionKeys(options, ['copy', ...EXECUTION_KEYS])
  const execution = executionOf(a, options)
  const { copy = true } = options
  checkFlag('copy', copy)
  checkedNorm(layoutOf(a), a.triangle)
  if (copy || a.format === 'band') {
    const work = workspaceFor(execution, a)
    fillWorkspace(a, work)
    factorWorkspace(execution, work)
    copyEntries(layoutOf(work), layoutOf(a))
  } else factorWhereItLies(isShared(a.data) ? execution : { ...execution, threads: 1 }, a)
}

function factorWhereItLies(execution: Execution, a: PackedMatrix | RfpMatrix | HybridMatrix): void {
  const blocked = a.format === 'packed' ? packedToHybrid(a) : undefined
  try {
    factorWorkspace(execution, blocked ?? a)
  } finally {
    if (blocked) hybridToPacked(blocked)
  }
}

/**
 * Overwrites `rhs` with A⁻¹ B, given the factor that `factorStored` left. This is LAPACK's pptrs, pftrs or pbtrs.
 * It uses threads only if the factor lies in a `SharedArrayBuffer`.
 */
export function solveStored<D extends DType>(
  factor: StoredMatrix<D>,
  rhs: DenseMatrix<NoInfer<D>> | Values<NoInfer<D>>,
  options: ExecutionOptions = {},
): void {
  checkStored('factor', factor)
  checkOptionKeys(options, EXECUTION_KEYS)
  const b = asColumns<D>(rhs, factor.dtype)
  checkColumns('B', b, factor)
  const execution = executionFor(factor.dtype, options)
  checkFactor(layoutOf(factor), factor.triangle)
  const x = copyOf(b)
  solveWithLower(execution, factor, false, x)
  solveWithLower(execution, factor, true, x)
  checkInRange('solution', x)
  copyInto(x, b)
}

/** Overwrites the factor that `factorStored` left with A⁻¹. This is LAPACK's pptri or pftri. */
export function invertStored(factor: PackedMatrix | RfpMatrix | HybridMatrix, options: ExecutionOptions = {}): void {
  checkStored('factor', factor)
  checkOptionKeys(options, EXECUTION_KEYS)
  const execution = executionOf(factor, options)
  checkFactor(layoutOf(factor), factor.triangle)
  copyEntries(layoutOf(inverseFrom(execution, factor)), layoutOf(factor))
}
