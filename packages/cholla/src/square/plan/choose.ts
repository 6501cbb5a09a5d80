/** The choice of method: the factorizations that may suit a square matrix, in the order in which to try them. */
import type { Analysis } from '@cholla/symbolic'
import { cholesky } from '../../cholesky.ts'
import type { AnyMatrix } from '../../formats.ts'
import type { Factor } from '../../method.ts'
import { refuseSparseOptions, type SquareOptions } from '../../options.ts'
import { densePlan } from './dense.ts'
import { withGivenFactor } from './given.ts'
import type { Plan } from './plan.ts'
import { sparsePlan } from './sparse.ts'

/** `analysis` is that of an earlier matrix with the same pattern. */
export function planFor(a: AnyMatrix, options: SquareOptions, analysis?: Analysis): Plan {
  const plan = planOfMethods(a, options, analysis)
  return options.factor === undefined ? plan : withGivenFactor(plan, options)
}

function planOfMethods(a: AnyMatrix, options: SquareOptions, analysis?: Analysis): Plan {
  if (a.format === 'csc') return sparsePlan(a, options, analysis)
  refuseSparseOptions(options)
  if (a.format === 'dense') return densePlan(a, options)
  const { triangle, threads, kernels, onProgress } = options
  const factorize = (input: AnyMatrix): Factor => cholesky(input, { triangle, threads, kernels, onProgress })
  return { matrix: a, input: a, candidates: [{ method: 'cholesky', factorize }] }
}
