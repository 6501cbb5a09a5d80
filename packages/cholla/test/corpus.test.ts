import { backwardErrorOf, corpusMatrices, errorOf, randomDense } from '@cholla/testing'
import { expect, test } from 'vitest'
import { cholesky, lu, multiply, solve } from '../src/index.ts'
import { readMatrix } from '../src/node.ts'

/** Trefethen_20000 alone takes 0.7 Tflop to factor. */
const timeout = 600_000

test('every positive definite matrix of the corpus is solved, with the right logDet', { timeout }, async (context) => {
  const hermitian = corpusMatrices(context, 'complex').filter(({ name }) => name.endsWith('mhd1280b'))
  const matrices = [...corpusMatrices(context, 'spd'), ...hermitian]
  expect(hermitian).toHaveLength(1)
  expect(matrices.length).toBeGreaterThan(1)
  for (const { name, path, logDet } of matrices) {
    const a = await readMatrix(path)
    const b = multiply(a, randomDense(a.dtype, a.rows, 1).data)
    const { x, backwardError, warnings } = solve(a, b)
    expect.soft(backwardError, name).toBeLessThanOrEqual(1e-14)
    expect.soft(backwardErrorOf(a, x, b), name).toBeLessThanOrEqual(1e-14)
    expect.soft(warnings, name).not.toContainEqual(expect.objectContaining({ code: 'INACCURATE' }))
    if (logDet === undefined) continue
    expect.soft(Math.abs(cholesky(a).logDet() - logDet), name).toBeLessThan(1e-6 * Math.max(1000, Math.abs(logDet)))
  }
})

test('the indefinite matrices are solved in both precisions, with the right inertia', { timeout }, async (context) => {
  const symmetric = corpusMatrices(context, 'complex').filter(({ name }) => name === 'qc324')
  expect(symmetric).toHaveLength(1)
  for (const { name, path, negative, singular, nearlySingular } of [
    ...corpusMatrices(context, 'indefinite'),
    ...symmetric,
  ]) {
    const a = await readMatrix(path)
    const b = multiply(a, randomDense(a.dtype, a.rows, 1).data)
    for (const precision of ['double', 'mixed']) {
      const { x, inertia, stage, warnings } = solve(a, b, { precision })
      const [label, codes] = [`${name} in ${precision}`, warnings.map(({ code }) => code)]
      expect.soft(backwardErrorOf(a, x, b), label).toBeLessThanOrEqual(5e-15)
      if (singular) expect.soft(codes, label).toEqual(['SINGULAR'])
      else if (!nearlySingular)
        expect.soft([stage === 'double', codes.includes('SINGULAR')], label).toEqual([false, false])
      if (negative !== undefined && (inertia || precision === 'double'))
        expect.soft(inertia?.negative, label).toBe(negative)
    }
  }
})

test('the unsymmetric and complex matrices are solved, with little fill', { timeout }, async (context) => {
  const logs: number[] = []
  for (const { name, path, singular, fillUmfpack } of corpusMatrices(context, 'unsymmetric', 'complex')) {
    const a = await readMatrix(path)
    const b = multiply(a, randomDense(a.dtype, a.rows, 1).data)
    const { x, method, stats, warnings } = solve(a, b)
    expect.soft(backwardErrorOf(a, x, b), name).toBeLessThanOrEqual(1e-14)
    expect
      .soft(
        warnings.some(({ code }) => code === 'SINGULAR'),
        name,
      )
      .toBe(Boolean(singular))
    if (singular) expect(errorOf(() => lu(a))).toMatchObject({ code: 'SINGULAR' })
    else logs.push(Math.log((method === 'lu' ? stats : lu(a).stats).nnz / fillUmfpack))
  }
  expect(logs.length).toBeGreaterThan(20)
  expect(Math.exp(logs.reduce((sum, log) => sum + log) / logs.length)).toBeLessThan(1.3)
})

test('the rectangular matrices have the rank and the residual of the SVD', { timeout }, async (context) => {
  const matrices = corpusMatrices(context, 'rectangular')
  expect(matrices.length).toBeGreaterThan(5)
  for (const { name, path, rank, residualNorm } of matrices) {
    const a = await readMatrix(path)
    const b = Float64Array.from({ length: a.rows }, (_, i) => Math.cos(i + 1))
    const solution = solve(a, b)
    expect.soft(solution.backwardError, name).toBeLessThanOrEqual(1e-14)
    if (rank === undefined) continue
    const codes = solution.warnings.map(({ code }) => code)
    expect
      .soft([solution.rank, ...codes], name)
      .toEqual(rank < Math.min(a.rows, a.cols) ? [rank, 'RANK_DEFICIENT'] : [rank])
    expect.soft(solution.residualNorm, name).toBeCloseTo(residualNorm, 8)
  }
})
