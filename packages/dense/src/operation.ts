import type { DenseMatrix } from '@cholla/core'
import { checkChoice, checkOptionKeys, OPERATIONS } from '@cholla/core/internal'
import type { Operation } from '@cholla/kernels'
import { conjugate } from './matrix/rows.ts'

/** The options of a product or solve with a factor. */
export interface OperationOptions<Choice extends Operation = Operation> {
  /** Takes the transpose or the adjoint in place of the matrix itself. By default `'none'`. */
  operation?: Choice
}

/** Those of QR. */
export const DIRECTIONS = ['none', 'adjoint'] as const

export function operationOf<Choice extends Operation>(
  options: OperationOptions<Choice>,
  choices: readonly Choice[],
): Choice {
  checkOptionKeys(options, ['operation'])
  const { operation = 'none' } = options
  checkChoice('operation', operation, choices)
  return operation as Choice
}

/** Overwrites the compact X with op(M) X, given a way to do so with M and with Mᴴ. Mᵀ X is the conjugate of Mᴴ conj(X). */
export function applyOperation(x: DenseMatrix, options: OperationOptions, apply: (adjoint: boolean) => void): void {
  const operation = operationOf(options, OPERATIONS)
  if (operation === 'transpose') conjugate(x)
  apply(operation !== 'none')
  if (operation === 'transpose') conjugate(x)
}
