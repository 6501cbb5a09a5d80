/** Checks of the matrices that a BLAS routine is given. */
import { ChollaError, type DenseMatrix, type DType } from '@cholla/core'
import { checkDense, checkSquare, invalidArgument, widthOf } from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'

export function checkOperand(name: string, a: unknown, dtype: DType): asserts a is DenseMatrix {
  checkDense(name, a)
  if (a.dtype !== dtype) throw invalidArgument(`${name}.dtype`, `'${dtype}', as for the other operands`, a.dtype)
}

export function checkSquareOperand(name: string, a: unknown): asserts a is DenseMatrix {
  checkDense(name, a)
  checkSquare(name, a)
}

export type Shape = readonly [rows: number, cols: number]

/** The shape of op(A). */
export function shapeOf({ rows, cols }: DenseMatrix, operation: Operation = 'none'): Shape {
  return operation === 'none' ? [rows, cols] : [cols, rows]
}

export function checkShape(name: string, shape: Shape, expected: Shape, reason: string): void {
  if (shape[0] === expected[0] && shape[1] === expected[1]) return
  const message = `${name} must be ${expected.join(' × ')} ${reason}, got ${shape.join(' × ')}`
  throw new ChollaError('INVALID_ARGUMENT', message)
}

/** Checks that the square matrix `name` can stand on one side of B. */
export function checkSide(name: string, a: DenseMatrix, b: DenseMatrix, side: 'left' | 'right'): void {
  const order = side === 'left' ? b.rows : b.cols
  checkShape(name, shapeOf(a), [order, order], `on the ${side} of a ${b.rows} × ${b.cols} matrix B`)
}

export function checkNonsingular({ dtype, rows: n, data, offset, ld }: DenseMatrix): void {
  const width = widthOf(dtype)
  for (let j = 0, at = width * offset; j < n; j++, at += width * (ld + 1)) {
    if (data[at] !== 0 || data[at + width - 1] !== 0) continue
    throw new ChollaError('SINGULAR', `T is singular: its diagonal entry ${j} (counting from 0) is zero`, { index: j })
  }
}
