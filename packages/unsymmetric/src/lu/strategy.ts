/** The course of a sparse LU: singletons, then the kernel by the method that suits it. A refactorization repeats it. */
import { ChollaError, type ProgressListener, type SparseMatrix } from '@cholla/core'
import type { Execution } from '@cholla/dense/internal'
import type { Ordering } from '@cholla/symbolic'
import { factorBand } from './band.ts'
import { FLOPS_PER_VISIT, factorByMarkowitz, type MarkowitzCourse, type Sequence } from './markowitz/factor.ts'
import { costOf, factorByFronts } from './multifrontal/factor.ts'
import { analyzeFronts, type FrontAnalysis, fold, symmetryOf } from './multifrontal/pattern.ts'
import type { Settings } from './options.ts'
import { type Kernel, kernelOf } from './prepare/kernel.ts'
import { type ScaledKernel, scaledKernel } from './prepare/scaling.ts'
import { findSingletons, NO_SINGLETONS, type Singletons, takeSingletons } from './prepare/singletons.ts'
import type { Problem } from './problem.ts'
import { Recorder } from './triangles/recorder.ts'
import { reorder } from './triangles/reorder.ts'
import { reserve, rewind, type Triangles } from './triangles/triangles.ts'

/** From this symmetry of pattern on, K + Kᵀ has little more fill than K. */
const NEARLY_SYMMETRIC = 0.5

/** Markowitz may make this many visits for each entry before fronts are considered: a few times what that costs. */
const FREE_VISITS = 300

/** What the first factorization has decided. */
export interface Strategy {
  readonly singletons: Singletons
  readonly kernel: Kernel
  readonly choice:
    | { readonly method: 'multifrontal'; readonly analysis: FrontAnalysis }
    | { readonly method: 'markowitz'; readonly sequence: Sequence }
    | { readonly method: 'band' }
}

interface Course {
  readonly strategy: Strategy
  readonly threads: number
  readonly growthFactor: number
}

interface Context {
  readonly execution: Execution
  readonly settings: Settings
  readonly onProgress?: ProgressListener
}

/** Fills `triangles` with the factors of a general, canonical `a`. */
export function factorInto(triangles: Triangles, a: SparseMatrix, context: Context, known?: Strategy): Course {
  const singletons = known?.singletons ?? singletonsOf(a, context.settings)
  const { kernel, scaled } = known
    ? { kernel: known.kernel, scaled: scaledKernel(known.kernel, a) }
    : kernelOf(a, singletons, context.settings.method !== 'band')
  try {
    return factorScaled(triangles, a, context, { singletons, kernel, scaled, choice: known?.choice })
  } catch (error) {
    // A matching may choose tiny entries, as in [sI A; Aᴴ −sI], and scaling those up squares the condition number.
    const isZeroPivot = error instanceof ChollaError && error.code === 'SINGULAR'
    if (!isZeroPivot || kernel.columnScale.every((scale) => scale === kernel.columnScale[0])) throw error
    const plain = { ...kernel, columnScale: kernel.columnScale.map(() => 1) }
    const silent = { ...context, onProgress: undefined }
    return factorScaled(triangles, a, silent, { singletons, kernel: plain, scaled: scaledKernel(plain, a) })
  }
}

function factorScaled(
  triangles: Triangles,
  a: SparseMatrix,
  context: Context,
  {
    singletons,
    kernel,
    scaled,
    choice: earlier,
  }: Omit<Strategy, 'choice'> & Partial<Strategy> & { scaled: ScaledKernel },
): Course {
  const { execution, settings, onProgress } = context
  for (let k = 0; k < kernel.rows.length; k++) {
    triangles.rowScale[kernel.rows[k]] = scaled.rowScale[k]
    triangles.columnScale[kernel.columns[k]] = scaled.columnScale[k]
  }
  rewind(triangles, 0)
  reserve(triangles, a.rowIndex.length, settings)
  takeSingletons(a, singletons, triangles)
  let reported = 0
  const report = (fraction: number): void => {
    reported = Math.max(reported, fraction)
    onProgress?.({ phase: 'factor', fraction: reported })
  }
  const problem = (): Problem => {
    rewind(triangles, singletons.rows.length)
    return {
      execution,
      kernel,
      scaled,
      recorder: new Recorder(triangles, settings, scaled.size),
      report: onProgress && report,
    }
  }
  const { choice, ...outcome } = earlier ? repeat(problem(), earlier) : choose(problem, kernel, context)
  report(1)
  return { strategy: { singletons, kernel, choice }, ...outcome }
}

/** Singletons would go ahead of their places in an order that the caller has fixed. They are sought for their check. */
function singletonsOf(a: SparseMatrix, settings: Settings): Singletons {
  const found = findSingletons(a)
  return hasFixedOrder(settings) ? NO_SINGLETONS : found
}

function hasFixedOrder({ method, ordering }: Settings): boolean {
  return method === 'band' || typeof ordering !== 'string' || ordering === 'natural'
}

type Factored = Omit<Course, 'strategy'> & Pick<Strategy, 'choice'>

function repeat(problem: Problem, choice: Strategy['choice']): Factored {
  if (choice.method === 'multifrontal') return byFronts(problem, choice.analysis)
  if (choice.method === 'band') return byBand(problem)
  return byMarkowitz(problem, { earlier: choice.sequence }) as Factored
}

/**
 * A pattern far from symmetric may still be that of a large mesh, or have dense lines, where scalar updates are slow. So
 * Markowitz gives way once it has taken as long as the fronts would.
 */
function choose(problem: () => Problem, kernel: Kernel, { execution, settings, onProgress }: Context): Factored {
  const { method } = settings
  if (method === 'band') return byBand(problem())
  if (method === 'markowitz' || kernel.rows.length === 0) return byMarkowitz(problem(), {}) as Factored
  const folded = fold(kernel)
  const analyze = (listener?: ProgressListener): FrontAnalysis =>
    analyzeFronts(execution.kernels.dtype, folded, {
      ordering: settings.ordering as Ordering,
      threads: execution.threads,
      onProgress: listener,
    })
  if (method === 'multifrontal' || symmetryOf(folded) >= NEARLY_SYMMETRIC)
    return byFronts(problem(), analyze(onProgress))
  let analysis: FrontAnalysis | undefined
  let budget = FREE_VISITS * kernel.rowIndex.length
  const isAffordable = (visits: number): boolean => {
    if (visits > budget && !analysis) {
      analysis = analyze()
      budget += costOf(analysis.structure) / FLOPS_PER_VISIT
    }
    return visits <= budget
  }
  return byMarkowitz(problem(), { isAffordable }) ?? byFronts(problem(), analysis as FrontAnalysis)
}

function byFronts(problem: Problem, analysis: FrontAnalysis): Factored {
  problem.report?.(0)
  const threads = factorByFronts(problem, analysis)
  const { triangles, settings } = problem.recorder
  if (hasFixedOrder(settings)) reorder(triangles, analysis.structure.permutation)
  return { choice: { method: 'multifrontal', analysis }, threads, growthFactor: problem.recorder.growthFactor }
}

function byBand(problem: Problem): Factored {
  problem.report?.(0)
  factorBand(problem)
  return { choice: { method: 'band' }, threads: 1, growthFactor: problem.recorder.growthFactor }
}

function byMarkowitz(problem: Problem, course: MarkowitzCourse): Factored | undefined {
  problem.report?.(0)
  const result = factorByMarkowitz(problem, course)
  if (!result) return undefined
  const choice = { method: 'markowitz', sequence: result.sequence } as const
  return { choice, threads: result.threads, growthFactor: problem.recorder.growthFactor }
}
