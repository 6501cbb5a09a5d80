/** The normal equations, A H⁻¹ Aᵀ y = r₂ + A H⁻¹ r₁, by Cholesky on a unit diagonal. Dependent rows are skipped. */
import { type SparseCholeskyFactor, sparseCholesky } from '@cholla/numeric'
import { gramBuilder } from '@cholla/sparse'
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

/** A shift of a few roundings keeps most noise positive, and a pivot that falls below it all the same is skipped. */
const PIVOTING = {
  single: { shift: 2e-7, skipTolerance: 2e-8 },
  double: { shift: 1e-15, skipTolerance: 1e-16 },
}

/** The multiplications that form A H⁻¹ Aᵀ. */
export function productsIn({ cols, colPtr }: RealMatrix): number {
  let count = 0
  for (let j = 0; j < cols; j++) count += ((colPtr[j + 1] - colPtr[j]) * (colPtr[j + 1] - colPtr[j] + 1)) / 2
  return count
}

export function normalEquations(a: RealMatrix, options: FactorOptions): NewtonSystem {
  const { rows: m, cols: n } = a
  const gram = gramBuilder(a)
  const pattern = gram.build()
  const analysis = analyze(pattern, { threads: options.threads, createWorker: options.createWorker })
  const [weights, scale] = [new Float64Array(n), new Float64Array(m)]
  let kept: { factor: SparseCholeskyFactor; precision: Precision } | undefined
  return {
    method: 'normal-equations',
    factorCost: analysis.flops + SWEEP_COST * analysis.nnzL + LOOP_COST * (productsIn(a) + 5 * pattern.rowIndex.length),
    solveCost: SWEEP_COST * analysis.nnzL + LOOP_COST * (2 * a.rowIndex.length + 10 * m),

    factor(h: Float64Array, precision: Precision): void {
      for (let j = 0; j < n; j++) weights[j] = 1 / h[j]
      const normal = gram.build(weights)
      for (let i = 0; i < m; i++) scale[i] = 1 / Math.sqrt(normal.values[normal.colPtr[i]] || 1)
      const matrix = scaled(normal, scale, precision, normal.values)
      if (kept?.precision === precision) kept.factor.refactor(matrix)
      else kept = { factor: sparseCholesky(matrix, { ...options, ...PIVOTING[precision], analysis }), precision }
    },

    solve(r: Float64Array, solution: Float64Array): void {
      const y = solution.subarray(n)
      y.set(r.subarray(n))
      addWeightedProduct(a, weights, r, y)
      solveScaled(kept?.factor as SparseCholeskyFactor, scale, y)
      recover(a, weights, r, y, solution)
    },

    strengthen: () => false,
  }
}

/** y += A W r₁ */
function addWeightedProduct(
  { cols, colPtr, rowIndex, values }: RealMatrix,
  w: Float64Array,
  r: Float64Array,
  y: Float64Array,
): void {
  for (let j = 0, p = 0; j < cols; j++) {
    const factor = w[j] * r[j]
    for (const end = colPtr[j + 1]; p < end; p++) y[rowIndex[p]] += values[p] * factor
  }
}

/** x = W (Aᵀ y − r₁) */
function recover(
  { cols, colPtr, rowIndex, values }: RealMatrix,
  w: Float64Array,
  r: Float64Array,
  y: Float64Array,
  x: Float64Array,
): void {
  for (let j = 0, p = 0; j < cols; j++) {
    let sum = -r[j]
    for (const end = colPtr[j + 1]; p < end; p++) sum += values[p] * y[rowIndex[p]]
    x[j] = w[j] * sum
  }
}
