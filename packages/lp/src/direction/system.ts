import type { SparseMatrix } from '@cholla/core'
import type { SparseCholeskyOptions } from '@cholla/numeric'
import type { DirectionMethod, LinprogIteration } from '../interface.ts'
import type { RealMatrix } from '../model/model.ts'
import { largest } from '../vectors.ts'

export type FactorOptions = Pick<SparseCholeskyOptions, 'threads' | 'createWorker' | 'kernels' | 'maxFactorBytes'>

export type Precision = LinprogIteration['precision']

/** A way to solve [−H Aᵀ; A 0] (x, y) = r for a positive diagonal H, roughly, on one analysis. */
export interface NewtonSystem {
  readonly method: DirectionMethod
  /** Predicted, in operations of a fast kernel: to form and factor the matrix, and to solve once. */
  readonly factorCost: number
  readonly solveCost: number
  factor(h: Float64Array, precision: Precision): void
  solve(r: Float64Array, solution: Float64Array): void
  /** Makes later factors more stable. False if it cannot. */
  strengthen(): boolean
}

/** What an entry costs in a loop of JavaScript, and an entry of L in a solve. */
export const LOOP_COST = 40
export const SWEEP_COST = 30

/** S M S in `precision`, where M is the lower triangle `m`. In double precision it overwrites `room`. */
export function scaled(m: RealMatrix, scale: Float64Array, precision: Precision, room: Float64Array): SparseMatrix {
  const { cols, colPtr, rowIndex, values } = m
  for (let j = 0, p = 0; j < cols; j++)
    for (const end = colPtr[j + 1]; p < end; p++) room[p] = values[p] * scale[rowIndex[p]] * scale[j]
  return precision === 'single' ? { ...m, dtype: 'float32', values: new Float32Array(room) } : { ...m, values: room }
}

/** S (S M S)⁻¹ S r, in the memory of r. The factor gets a vector of size 1, which single precision can hold. */
export function solveScaled(
  factor: { solve(b: Float64Array): ArrayLike<number> },
  scale: Float64Array,
  r: Float64Array,
): void {
  for (let i = 0; i < r.length; i++) r[i] *= scale[i]
  const size = largest(r) || 1
  for (let i = 0; i < r.length; i++) r[i] /= size
  const x = factor.solve(r)
  for (let i = 0; i < r.length; i++) r[i] = x[i] * size * scale[i]
}
