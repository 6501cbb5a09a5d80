import type { DType } from '@cholla/core'
import { isSingle, modulus, notPositiveDefinite } from '@cholla/core/internal'

/** 1 adds X Xᴴ to the matrix, and −1 subtracts it. */
export type Sign = 1 | -1

/** √(old² ± size²), the new diagonal entry of row `index`, without overflow or underflow. */
export function newDiagonal(dtype: DType, old: number, size: number, sign: Sign, index: number): number {
  const root = sign > 0 ? modulus(old, size) : Math.sqrt(old - size) * Math.sqrt(old + size)
  if (!((isSingle(dtype) ? Math.fround(root) : root) > 0)) throw notPositiveDefinite(index)
  return root
}
