/** What the two factors share. */
import type { DenseMatrix, DType, Operand, ResultFor } from '@cholla/core'
import { checkFinite, copyOperand } from '@cholla/core/internal'
import type { KernelChoice } from '@cholla/kernels'
import { agreed, digestOf } from './agree.ts'
import type { Group } from './binding/communicator.ts'

/** The options of `distributedCholesky`. */
export interface DistributedOptions {
  /** By default `'simd'`. A rank works on one thread. */
  kernels?: KernelChoice
}

/** Every rank must call each method, in the same order. Each gets the same result, or the same error. */
export interface DistributedFactor<D extends DType = DType> {
  /** The memory of the factor on this rank. */
  readonly localBytes: number
  /** Solves A x = b for a vector or a dense matrix. Every rank passes the whole of b, and gets the whole of x. */
  solve<B extends Operand>(b: B): ResultFor<B, D>
  /** The natural logarithm of the determinant of A. */
  logDet(): number
}

/** A checked copy of a right-hand side that must be the same on every rank. */
export function wholeOperand<D extends DType>(
  group: Group,
  call: string,
  b: Operand,
  { dtype, rows }: { dtype: D; rows: number },
): DenseMatrix<D> {
  return agreed(
    group,
    () => finiteCopy(b, dtype, rows),
    ({ cols, data }) => `${call}, with a b of ${cols} columns and checksum ${digestOf(data)}`,
  )
}

export function finiteCopy<D extends DType>(b: Operand, dtype: D, rows: number): DenseMatrix<D> {
  const copy = copyOperand('b', b, dtype, rows)
  checkFinite('b', copy)
  return copy
}

/** Checks that every rank is in the same call. */
export function enter(group: Group, call: string): void {
  agreed(
    group,
    () => call,
    (same) => same,
  )
}
