/** The worker's side of an async call: it makes the synchronous one. */
import type { Matrix, Operand, ProgressListener } from '@cholla/core'
import { type KernelSource, loadChoice } from '@cholla/kernels/internal'
import { cholesky } from '../cholesky.ts'
import { ldl } from '../factorizations.ts'
import type { AnyMatrix } from '../formats.ts'
import type { LdlOptions, SolveOptions } from '../options.ts'
import { solve } from '../solve.ts'
import { snapshotOf } from './snapshot.ts'

/** The arguments of a call, but for the functions among its options. */
export type Request = {
  readonly A: AnyMatrix
  readonly options: SolveOptions & LdlOptions
  readonly kernels?: KernelSource
} & ({ readonly call: 'solve'; readonly b: Operand } | { readonly call: 'cholesky' | 'ldl' })

export async function handle(request: Request, onProgress: ProgressListener): Promise<unknown> {
  const { A, kernels } = request
  const options = { ...request.options, onProgress, kernels: kernels && (await loadChoice(A.dtype, kernels)) }
  if (request.call === 'solve') return solve(A, request.b, options)
  return snapshotOf(request.call === 'cholesky' ? cholesky(A, options) : ldl(A as Matrix, options))
}
