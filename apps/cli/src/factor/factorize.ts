/** The choice of method for `cholla factor`. */
import { checkFactorFits, checkSquare, isComplex } from '@cholla/core/internal'
import { tril } from '@cholla/sparse'
import { needsPairs } from '@cholla/symbolic/internal'
import {
  type Analysis,
  analyze,
  type CholeskyOptions,
  ChollaError,
  cholesky,
  type ErrorCode,
  type KernelChoice,
  ldl,
  lu,
  type Matrix,
  type ProgressListener,
  type SparseMatrix,
} from 'cholla'
import type { MatrixFlags } from '../flags/matrix.ts'
import { limitInCore, type MemoryFlags, outOfCoreOf } from '../flags/memory.ts'
import type { Factor } from './factors.ts'

export const METHODS = ['auto', 'cholesky', 'ldl', 'lu', 'analysis'] as const

export interface MethodFlags extends MatrixFlags, MemoryFlags {
  method: (typeof METHODS)[number]
}

interface Execution {
  threads?: number
  kernels?: KernelChoice
  onProgress?: ProgressListener
}

interface Made {
  result: Factor | Analysis
  ordering: string
}

type Attempt = () => Made

/** The failures that a more general method may not share. */
const METHOD_FAILURES: readonly ErrorCode[] = ['NOT_SYMMETRIC', 'NOT_POSITIVE_DEFINITE']

export function factorize(a: Matrix, flags: MethodFlags, execution: Execution): Made {
  checkSquare('A', a)
  if (a.format === 'dense') refuseSparseFlags(flags)
  const { byCholesky, byLdl, byAnalysis } = symmetricAttempts(a, flags, execution)
  const byLu: Attempt = () => factorByLu(a, flags, execution)
  const general = flags.triangle === undefined ? [byLu] : []
  const attempts = {
    auto: [byCholesky, ...byLdl, ...general],
    cholesky: [byCholesky],
    ldl: byLdl,
    lu: [byLu],
    analysis: [byAnalysis],
  }
  return firstThatSuits(attempts[flags.method])
}

function firstThatSuits([first, ...others]: Attempt[]): Made {
  try {
    return first()
  } catch (error) {
    if (others.length === 0 || !(error instanceof ChollaError && METHOD_FAILURES.includes(error.code))) throw error
    return firstThatSuits(others)
  }
}

/** They share one analysis. */
function symmetricAttempts(
  a: Matrix,
  flags: MethodFlags,
  execution: Execution,
): { byCholesky: Attempt; byLdl: Attempt[]; byAnalysis: Attempt } {
  const { triangle, maxFactorBytes } = flags
  const { threads, onProgress } = execution
  let analysis: Analysis | undefined
  const analyzed = (): Analysis => {
    if (a.format === 'dense') throw forSparse('--method analysis')
    analysis ??= analyze(a, { ordering: orderingFor(a, flags), triangle, threads, onProgress })
    return analysis
  }
  const common = { ...execution, triangle, maxFactorBytes }
  const options = (): CholeskyOptions =>
    a.format === 'dense' ? common : { ...common, analysis: analyzed(), outOfCore: outOfCoreOf(flags) }
  const made = (result: Made['result']): Made => ({ result, ordering: analysis?.ordering ?? 'natural' })
  const symmetries = isComplex(a.dtype) ? (['hermitian', 'symmetric'] as const) : [undefined]
  return {
    byCholesky: () => made(cholesky(a, options())),
    byLdl: symmetries.map((symmetry) => () => made(ldl(a, { ...options(), symmetry }))),
    byAnalysis: () => made(analyzed()),
  }
}

/** By default, what `ldl` would choose. An analysis that is saved must serve any values, so it reads none unless asked. */
function orderingFor(a: SparseMatrix, { ordering, method }: MethodFlags): MethodFlags['ordering'] {
  if (ordering !== undefined || method === 'analysis') return ordering
  return needsPairs(a.symmetry === 'general' ? tril(a) : a) ? 'matching' : 'auto'
}

function factorByLu(a: Matrix, flags: MethodFlags, execution: Execution): Made {
  const maxFactorBytes = limitInCore(flags)
  if (a.format === 'dense') {
    checkFactorFits(a.data.byteLength, { maxFactorBytes })
    return { result: lu(a, execution), ordering: 'natural' }
  }
  // As in `solve`: LU always matches, where that helps.
  const ordering = flags.ordering === 'matching' ? 'auto' : flags.ordering
  const result = lu(a, { ...execution, ordering, maxFactorBytes })
  return { result, ordering: result.ordering ?? result.method ?? 'natural' }
}

function refuseSparseFlags({ ordering = 'auto', memory }: MethodFlags): void {
  if (ordering !== 'auto' && ordering !== 'natural') throw forSparse(`--ordering ${ordering}`)
  if (memory !== undefined) throw forSparse('--memory')
}

function forSparse(flag: string): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `${flag} is for sparse matrices, and A is dense`)
}
