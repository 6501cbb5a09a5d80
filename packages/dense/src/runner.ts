/** The jobs that helpers can join. They share one program, so that a worker compiles the kernels once. */
import type { DenseMatrix } from '@cholla/core'
import type { KernelSet, TriangularForm } from '@cholla/kernels'
import type { TaskRunner } from '@cholla/scheduler'
import { type CholeskyJob, choleskyRunner } from './cholesky/job.ts'
import { multiplyTile, type Product, type Tile } from './level3/product.ts'
import { multiplyStrip, solveStrip } from './level3/triangular.ts'

export type Job =
  | CholeskyJob
  | { kind: 'product'; product: Product; tiles: readonly Tile[] }
  | { kind: 'triangular'; t: DenseMatrix; strips: readonly DenseMatrix[]; form: TriangularForm; inverse: boolean }

export function runnerFor(kernels: KernelSet, job: Job): TaskRunner {
  switch (job.kind) {
    case 'cholesky':
      return choleskyRunner(kernels, job)
    case 'product':
      return (task) => multiplyTile(kernels, job.product, job.tiles[task])
    case 'triangular':
      return (task) => (job.inverse ? solveStrip : multiplyStrip)(kernels, job.t, job.strips[task], job.form)
  }
}
