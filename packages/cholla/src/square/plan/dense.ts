/** The choice of method for a dense square matrix. */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { checkSquare, isComplex } from '@cholla/core/internal'
import { denseLdl, denseLu, denseQr } from '@cholla/dense'
import { cholesky } from '../../cholesky.ts'
import type { Factor } from '../../method.ts'
import type { SquareOptions } from '../../options.ts'
import { hasPositiveDiagonal } from '../diagonal.ts'
import type { Candidate, Plan } from './plan.ts'
import { denseShortcuts, takesShortcuts } from './shortcuts.ts'
import { mayBeMirrored, mirrored } from './symmetry.ts'

export function densePlan(a: DenseMatrix, options: SquareOptions): Plan {
  checkSquare('A', a)
  const { triangle, threads, kernels, onProgress } = options
  const common = { threads, kernels, onProgress }
  const matrix = triangle === undefined ? a : mirrored(a, triangle)
  const read: Triangle | undefined = triangle && 'lower'
  const candidates: Candidate[] = takesShortcuts(options) ? denseShortcuts(a, options) : []
  const add = (kind: Omit<Candidate, 'factorize'>, factorize: (input: DenseMatrix) => Factor): void => {
    candidates.push({ ...kind, factorize })
  }
  const addLdl = (symmetry: 'hermitian' | 'symmetric'): void =>
    add({ method: 'ldl', symmetry }, (input) => denseLdl(input, { ...common, triangle: read, symmetry }))
  if (triangle !== undefined || mayBeMirrored(a, 'hermitian')) {
    if (hasPositiveDiagonal(a)) add({ method: 'cholesky' }, (input) => cholesky(input, { ...common, triangle: read }))
    addLdl('hermitian')
  }
  if (triangle === undefined) {
    if (isComplex(a.dtype) && mayBeMirrored(a, 'symmetric')) addLdl('symmetric')
    add({ method: 'lu' }, (input) => denseLu(input, common))
    // QR is reached only when pivot growth defeats LU, which has found no zero pivot, so every column is kept.
    add({ method: 'qr', isLastResort: true }, (input) => denseQr(input, { ...common, rankTolerance: 0 }))
  }
  const rounded = candidates.filter(({ isLastResort }) => options.precision === 'mixed' && !isLastResort)
  return {
    matrix,
    input: matrix,
    candidates: [...rounded.map((same) => ({ ...same, isRounded: true })), ...candidates],
  }
}
