import { ChollaError, type DType } from '@cholla/core'
import { isSingle, modulus } from '@cholla/core/internal'

/** 1 adds X Xᴴ to the matrix, and −1 subtracts it. */
export type Sign = 1 | -1

/** √(old² ± size²), the new diagonal entry of row `index`, without overflow or underflow. */
export function newDiagonal(dtype: DType, old: number, size: number, sign: Sign, index: number): number {
  const root = sign > 0 ? modulus(old, size) : Math.sqrt(old - size) * Math.sqrt(old + size)
  if (!((isSingle(dtype) ? Math.fround(root) : root) > 0)) throw lostDefiniteness(index)
  return root
}

export function lostDefiniteness(index: number): ChollaError {
  const message =
    `After this change the matrix would not be positive definite: the pivot of row ${index} (counting from 0) would ` +
    'not be positive. The factor is as it was'
  return new ChollaError('NOT_POSITIVE_DEFINITE', message, { index })
}
