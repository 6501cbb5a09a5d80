/**
 * Unchecked products and solves of any size, on which the blocked algorithms are built. They use threads when the
 * work is large and every operand is in shared memory, and give the same bits either way. They overwrite the scratch.
 */
import type { DenseMatrix, Triangle } from '@cholla/core'
import { flopWeight } from '@cholla/core/internal'
import type { TriangularForm } from '@cholla/kernels'
import { GraphBuilder } from '@cholla/scheduler'
import { isShared } from '@cholla/scheduler/internal'
import { type Execution, execute, scaledTo } from '../execution.ts'
import { PROGRAM } from '../program.ts'
import type { Job } from '../runner.ts'
import { adjointOf, columnsOf, plain } from './operand.ts'
import { multiplyAlone, type Product, tilesOf } from './product.ts'
import { multiplyStrip, solveStrip, stripsOf } from './triangular.ts'

function isWorthSharing(execution: Execution, flops: number, operands: readonly DenseMatrix[]): boolean {
  const { threads } = scaledTo(execution, flopWeight(execution.kernels.dtype) * flops)
  return threads > 1 && operands.every(({ data }) => isShared(data))
}

function runIndependent(execution: Execution, costs: readonly number[], job: Job): number {
  const builder = new GraphBuilder()
  for (const cost of costs) builder.add(cost)
  return execute(execution, PROGRAM, builder.finish(), job)
}

/** C = α A B + β C. Like those below, it gives the number of threads that took part. */
export function multiplyAdd(execution: Execution, product: Product): number {
  const { a, b, c, triangle } = product
  if (!isWorthSharing(execution, (triangle ? 1 : 2) * c.rows * c.cols * columnsOf(a), [a.matrix, b.matrix, c])) {
    multiplyAlone(execution.kernels, product)
    return 1
  }
  const tiles = tilesOf(product)
  const costs = tiles.map(({ row, col, rows, cols }) => (triangle && row === col ? 1 : 2) * rows * cols)
  return runIndependent(execution, costs, { kind: 'product', product, tiles })
}

/** C += α A Aᴴ, or α Aᴴ A if `transposed`, in one triangle of C. */
export function addGram(
  execution: Execution,
  alpha: number,
  a: DenseMatrix,
  c: DenseMatrix,
  { triangle, transposed }: { triangle: Triangle; transposed: boolean },
): number {
  const [left, right] = transposed ? [adjointOf(a), plain(a)] : [plain(a), adjointOf(a)]
  return multiplyAdd(execution, { alpha, a: left, b: right, beta: 1, c, triangle, rank: 'herk' })
}

/** B = op(T)⁻¹ B or B op(T)⁻¹ */
export function solveTriangular(execution: Execution, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): number {
  return applyTriangular(execution, t, b, form, true)
}

/** B = op(T) B or B op(T) */
export function multiplyTriangular(execution: Execution, t: DenseMatrix, b: DenseMatrix, form: TriangularForm): number {
  return applyTriangular(execution, t, b, form, false)
}

function applyTriangular(
  execution: Execution,
  t: DenseMatrix,
  b: DenseMatrix,
  form: TriangularForm,
  inverse: boolean,
): number {
  const strips = stripsOf(b, form)
  if (!isWorthSharing(execution, t.rows * b.rows * b.cols, [t, b])) {
    for (const strip of strips) (inverse ? solveStrip : multiplyStrip)(execution.kernels, t, strip, form)
    return 1
  }
  const costs = strips.map(({ rows, cols }) => rows * cols)
  return runIndependent(execution, costs, { kind: 'triangular', t, strips, form, inverse })
}
