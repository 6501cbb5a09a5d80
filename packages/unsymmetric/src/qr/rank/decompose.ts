/**
 * QR with a rank that can be trusted, and the pseudo-inverse of its R. Heath's test looks at one column at a time, and
 * misses a dependency whose last column has a small weight. So R₁₁ is checked for a small singular value, as Foster and
 * Davis do. If it has one, the columns to blame move to the end, where the test sees them.
 */
import type { DenseMatrix, SparseMatrix } from '@cholla/core'
import { flopWeight, unitRoundoff, view } from '@cholla/core/internal'
import { columnNorm } from '@cholla/dense/internal'
import { canonical, conjugateInPlace } from '@cholla/sparse/internal'
import { analyzeColumns, type QrAnalysis } from '../analysis/analyze.ts'
import { orderAndAnalyze } from '../analysis/ordering.ts'
import { shapesOf } from '../analysis/shapes.ts'
import { reflectRows } from '../fronts/apply-q.ts'
import { factorFronts, type Pass, type Request } from '../fronts/factor.ts'
import { entriesOf, transposedUpper } from '../fronts/upper.ts'
import { selectRows, spreadRows } from '../rows.ts'
import { smallestSingularValue } from './gain.ts'
import { basicInverse, type Inverse } from './inverse.ts'
import { projectedInverse } from './null-space.ts'
import { CONTRAST, suspectColumns } from './suspects.ts'

/** Up to this many dependent columns, a dense basis of the null space is cheap whatever the alternative. */
const FEW_COLUMNS = 64

/** A search for suspects costs about as much as this many such bases, and two more passes. */
const SEARCH_BASES = 8

/** A singular value within this many roundings of the longest column is noise. */
const NOISE = 16

export interface Decomposition {
  readonly pass: Pass
  /** R⁺ */
  readonly inverse: Inverse
  /** The passes over Rᴴ, and over its own R in turn, that the inverse holds. */
  readonly further: readonly Pass[]
  /** The entries of the bases of null spaces that it holds. */
  readonly basisEntries: number
  readonly rank: number
  /** Whether a singular value within the tolerance is left, though no column is that near to the span of the others. */
  readonly isDoubtful: boolean
}

interface Goal extends Omit<Request, 'toleranceOf'> {
  /** Relative to the longest column. */
  readonly rankTolerance: number
}

export function decompose(a: SparseMatrix, analysis: QrAnalysis, goal: Goal): Decomposition {
  const norms = columnNorms(a)
  const longest = norms.reduce((most, size) => Math.max(most, size), 0)
  const tolerance = goal.rankTolerance * longest
  const dependentIn = (pass: Pass): Int32Array => pass.dependent.filter((j) => norms[j] > 0)
  const smallestIn = (pass: Pass): number =>
    tolerance > 0 ? smallestSingularValue(a.dtype, basicInverse(pass), tolerance) : Infinity
  const projected = (pass: Pass, isDoubtful: boolean): Decomposition | undefined => {
    const columns = dependentIn(pass)
    const inverse = projectedInverse(pass, columns, goal)
    return (
      inverse && { pass, inverse, further: [], basisEntries: a.cols * columns.length, rank: inverse.rank, isDoubtful }
    )
  }

  const first = factorFronts(a, analysis, { ...goal, toleranceOf: () => tolerance })
  const nullity = dependentIn(first).length
  const adjoint = nullity > FEW_COLUMNS ? adjointProblem(first) : undefined
  const basisFlops = 2 * nullity * (a.cols * nullity + entriesOf(first).upper)
  if (adjoint && adjoint.flops < basisFlops) return completed(first, adjoint, goal)
  const plain = smallestIn(first) > tolerance ? projected(first, false) : undefined
  if (plain) return plain
  if (adjoint && adjoint.flops < SEARCH_BASES * basisFlops + 2 * first.store.plan.flops)
    return completed(first, adjoint, goal)

  const search = { ...goal, tolerance, norms, expected: nullity }
  const suspects = new Set(tolerance > 0 ? suspectColumns(a, analysis.permutation, search) : [])
  // A null vector that is spread over n columns leaves √n times its singular value in the last of them.
  const late = Math.max(tolerance, Math.sqrt(a.cols) * Math.min(tolerance, NOISE * unitRoundoff(a.dtype) * longest))
  const reordered = Int32Array.from([...analysis.permutation.filter((j) => !suspects.has(j)), ...suspects])
  const request = { ...goal, onProgress: undefined, toleranceOf: (j: number) => (suspects.has(j) ? late : tolerance) }
  const second = suspects.size > 0 ? factorFronts(a, analyzeColumns(a, reordered), request) : first
  const smallest = smallestIn(second)
  const isSettled = smallest > tolerance / CONTRAST || dependentIn(second).length === 0
  return (isSettled && projected(second, smallest <= tolerance)) || completed(second, adjointProblem(second), goal)
}

function columnNorms({ dtype, cols, colPtr, values }: SparseMatrix): Float64Array {
  return new Float64Array(cols).map((_, j) => columnNorm(view(dtype, colPtr[j + 1] - colPtr[j], 1, values, colPtr[j])))
}

interface AdjointProblem {
  readonly matrix: SparseMatrix
  readonly analysis: QrAnalysis
  /** As if the entries were real. */
  readonly flops: number
}

function adjointProblem(pass: Pass): AdjointProblem {
  const matrix = conjugateInPlace(canonical(transposedUpper(pass)))
  const analysis = orderAndAnalyze(matrix, 'auto', pass.execution.threads)
  return { matrix, analysis, flops: shapesOf(analysis, 0).flops.reduce((sum, part) => sum + part, 0) }
}

/** The complete orthogonal decomposition: with Rᴴ = Z T, R⁺ = Z T⁺ᴴ. Rᴴ has fewer columns than A, so this ends. */
function completed(pass: Pass, { matrix, analysis }: AdjointProblem, goal: Goal): Decomposition {
  const { execution, maxFactorBytes, rankTolerance } = goal
  const next = decompose(matrix, analysis, { execution, maxFactorBytes, rankTolerance, keepQ: true })
  const inverse = {
    rank: matrix.cols,
    apply: (c: DenseMatrix) => solveAdjoint(next, c),
    applyAdjoint: (x: DenseMatrix) => solveLeastSquares(next, x),
  }
  return { ...next, pass, inverse, further: [next.pass, ...next.further] }
}

/** A⁺ B = R⁺ Qᴴ B. It overwrites B. */
export function solveLeastSquares({ pass, inverse }: Decomposition, b: DenseMatrix): DenseMatrix {
  reflectRows(pass, b, 'adjoint')
  return inverse.apply(selectRows(b, pass.homes))
}

/** A⁺ᴴ B = Q R⁺ᴴ B. It overwrites B. */
export function solveAdjoint({ pass, inverse }: Decomposition, b: DenseMatrix): DenseMatrix {
  const x = spreadRows(inverse.applyAdjoint(b), pass.homes, pass.analysis.rows.original.length)
  reflectRows(pass, x, 'none')
  return x
}

/** The real operations of the passes that a decomposition holds. */
export function flopsOf({ pass, further }: Decomposition): number {
  return [pass, ...further].reduce((sum, { store }) => sum + flopWeight(store.dtype) * store.plan.flops, 0)
}
