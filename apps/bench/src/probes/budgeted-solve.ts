/** One solve in or out of core, in a process whose peak memory is its own. */
import { createHash } from 'node:crypto'
import { analyze, ChollaError, cholesky, ldl } from 'cholla'
import { timed } from '../harness/timing.ts'
import { loadMatrix } from '../problems/matrices.ts'
import { checkSolution, refinedSolution, systemFor } from '../problems/system.ts'
import { peakResidentBytes } from './memory.ts'

export interface BudgetedProblem {
  readonly address: string
  readonly method: 'cholesky' | 'ldl'
  /** The budget is `share` of the predicted memory, or `leastBytes` if that is more. Without it all stays in core. */
  readonly budget?: { readonly share: number; readonly leastBytes: number; readonly folder: string }
}

export interface BudgetedRun extends Record<'milliseconds' | 'peakBytes' | 'bytes' | 'diskBytes', number> {
  readonly budgetBytes?: number
  /** A hash of the bits of x. */
  readonly digest: string
}

/** A budget that is refused gives the least that would do. */
export async function budgetedSolve(problem: BudgetedProblem): Promise<BudgetedRun | { leastBytes: number }> {
  try {
    return await measure(problem)
  } catch (error) {
    const least = error instanceof ChollaError && error.code === 'TOO_LARGE' && /\((\d+) bytes\)/.exec(error.message)
    if (!least || !problem.budget) throw error
    return { leastBytes: Number(least[1]) }
  }
}

async function measure({ address, method, budget }: BudgetedProblem): Promise<BudgetedRun> {
  const system = systemFor(await loadMatrix(address))
  const { a, b } = system
  const { result, milliseconds } = timed(() => {
    const analysis = analyze(a)
    const outOfCore = budget && {
      memoryBytes: Math.max(budget.share * analysis.bytes, budget.leastBytes),
      folder: budget.folder,
    }
    const factor = method === 'cholesky' ? cholesky(a, { analysis, outOfCore }) : ldl(a, { analysis, outOfCore })
    return { factor, x: factor.solve(b), budgetBytes: outOfCore?.memoryBytes }
  })
  const peakBytes = peakResidentBytes()
  const { factor, x, budgetBytes } = result
  const digest = createHash('sha256').update(x).digest('hex')
  checkSolution(
    system,
    method === 'cholesky' ? x : await refinedSolution(system, (r) => (r === b ? x : factor.solve(r))),
  )
  const { bytes, diskBytes = 0 } = factor.stats
  factor.close()
  return { milliseconds, peakBytes, bytes, diskBytes, budgetBytes, digest }
}
