/** The augmented system [−H Aᵀ; A δ] by LDLᵀ. It is quasi-definite, so its inertia tells whether the factor is sound. */
import { type SparseLdlFactor, sparseLdl } from '@cholla/numeric'
import { fromBlocks, identity, transpose, tril } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import type { RealMatrix } from '../model/model.ts'
import {
  type FactorOptions,
  LOOP_COST,
  type NewtonSystem,
  type Precision,
  SWEEP_COST,
  scaled,
  solveScaled,
} from './system.ts'

/** So low a threshold delays few pivots (ch. 8 of Hogg's thesis). The others are for when refinement fails. */
const THRESHOLDS = { single: [1e-3], double: [1e-8, 1e-4, 1e-2] }

/** δ, beside the diagonal of the normal equations. A wrong inertia raises it by `RAISE` for one factorization. */
const REGULARIZATION = { single: 1e-6, double: 1e-15 }
const RAISE = 100
const MOST_REGULARIZATION = 1e-4

/** Pivoting and its delays make LDLᵀ about this much slower than Cholesky. */
const PIVOTING_SLOWDOWN = 2

export function augmentedSystem(a: RealMatrix, options: FactorOptions): NewtonSystem {
  const { rows: m, cols: n } = a
  const k: RealMatrix = {
    ...tril(
      fromBlocks([
        [identity(n), transpose(a)],
        [a, identity(m)],
      ]),
    ),
    symmetry: 'symmetric',
  }
  const analysis = analyze(k, { threads: options.threads, createWorker: options.createWorker })
  const [scale, diagonal, room] = [new Float64Array(n + m), new Float64Array(m), k.values.slice()]
  let level = 0
  let kept: { factor: SparseLdlFactor; precision: Precision } | undefined

  /**
   * Brings the largest entry of each row and column near 1. At first all of H becomes pivots, which delays none. To be more
   * stable than the normal equations, its smaller half must stay small, so that the threshold can refuse it.
   */
  function scaleFor(h: Float64Array): void {
    const rowScale = scale.subarray(n).fill(0)
    diagonal.fill(0)
    const floor = level === 0 ? 0 : Math.exp(h.reduce((sum, entry) => sum + Math.log(entry), 0) / n)
    for (let j = 0, p = 0; j < n; j++) {
      scale[j] = 1 / Math.sqrt(Math.max(h[j], floor))
      for (; p < a.colPtr[j + 1]; p++) {
        rowScale[a.rowIndex[p]] = Math.max(rowScale[a.rowIndex[p]], Math.abs(a.values[p]) * scale[j])
        diagonal[a.rowIndex[p]] += a.values[p] ** 2 / h[j]
      }
    }
    for (let i = 0; i < m; i++) rowScale[i] = 1 / (rowScale[i] || 1)
  }

  function attempt(delta: number, precision: Precision): boolean {
    for (let i = 0; i < m; i++) k.values[k.colPtr[n + i]] = delta * (diagonal[i] || 1)
    const matrix = scaled(k, scale, precision, room)
    const pivoting = { threshold: THRESHOLDS[precision][level], scaling: 'none', zeroTolerance: 0 } as const
    if (kept?.precision === precision) kept.factor.refactor(matrix)
    else kept = { factor: sparseLdl(matrix, { ...options, ...pivoting, analysis }), precision }
    return kept.factor.inertia?.positive === m && kept.factor.inertia.negative === n
  }

  return {
    method: 'augmented-system',
    factorCost:
      PIVOTING_SLOWDOWN * (analysis.flops + SWEEP_COST * analysis.nnzL) +
      LOOP_COST * (10 * k.rowIndex.length + 100 * (n + m)),
    solveCost: SWEEP_COST * analysis.nnzL + LOOP_COST * 15 * (n + m),

    factor(h: Float64Array, precision: Precision): void {
      for (let j = 0; j < n; j++) k.values[k.colPtr[j]] = -h[j]
      scaleFor(h)
      let delta = REGULARIZATION[precision]
      while (!attempt(delta, precision) && delta < MOST_REGULARIZATION) delta *= RAISE
    },

    solve(r: Float64Array, solution: Float64Array): void {
      solution.set(r)
      solveScaled(kept?.factor as SparseLdlFactor, scale, solution)
    },

    strengthen(): boolean {
      if (level + 1 === THRESHOLDS.double.length) return false
      level++
      kept = undefined
      return true
    },
  }
}
