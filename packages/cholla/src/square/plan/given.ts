/** A solve with the caller's own factor. */
import { ChollaError, type DType } from '@cholla/core'
import { invalidArgument } from '@cholla/core/internal'
import { isStored } from '@cholla/storage/internal'
import type { Factor, Factorization } from '../../method.ts'
import type { SquareOptions } from '../../options.ts'
import type { Plan } from './plan.ts'

/** The options that say how to read A, or how to report. All others steer a factorization. */
const STILL_APPLY = ['factor', 'triangle', 'symmetry', 'onProgress', 'threads', 'createWorker']

interface Given extends Factor {
  snapshot(): { kind: string }
  operandShape(): { dtype: DType; rows: number }
}

export function withGivenFactor({ matrix, input }: Plan, options: SquareOptions): Plan {
  const idle = Object.keys(options).find((key) => Reflect.get(options, key) !== undefined && !STILL_APPLY.includes(key))
  if (idle)
    throw new ChollaError('INVALID_ARGUMENT', `The option '${idle}' is for a new factor, and cannot go with factor`)
  const factor = options.factor as Partial<Given> | null as Given
  if (typeof factor?.snapshot !== 'function')
    throw invalidArgument('factor', 'a factor from cholesky, ldl or lu', factor)
  const { dtype, rows } = factor.operandShape()
  if (dtype !== matrix.dtype || rows !== matrix.rows) {
    const message = `The factor is ${rows} × ${rows} in ${dtype}, but A is ${matrix.rows} × ${matrix.cols} in ${matrix.dtype}`
    throw new ChollaError('PATTERN_MISMATCH', message)
  }
  if (isStored(matrix) && (factor.rank ?? rows) < rows) {
    const message = `A in ${matrix.format} storage must be positive definite, but the factor has rank ${factor.rank} and order ${rows}`
    throw new ChollaError('INVALID_ARGUMENT', `${message}. Use convert(A, 'dense') first`)
  }
  const method = factor.snapshot().kind.split('-')[1] as Factorization
  const symmetry = method === 'ldl' ? (factor.inertia ? 'hermitian' : 'symmetric') : undefined
  return {
    matrix,
    input,
    candidates: [{ method, symmetry, isPerturbed: true, isGiven: true, factorize: () => factor }],
  }
}
