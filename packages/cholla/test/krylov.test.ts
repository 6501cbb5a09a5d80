import { adjointOf, entryAt, errorOf, productOf, randomDefinite, randomDense, tabulate } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { compressed } from '../../iterative/test/systems.ts'
import {
  add,
  adjoint,
  analyze,
  bicg,
  cholesky,
  convert,
  gallery,
  gmres,
  ichol,
  identity,
  ilu,
  ldl,
  lsqr,
  lu,
  multiply,
  norm,
  pcg,
  pivotedCholesky,
  qmr,
  qr,
  scale,
} from '../src/index.ts'

const misfit = (a, product) => norm(add(a, scale(product, -1)), 'frobenius') / norm(a, 'frobenius')

describe("MATLAB's published figures", () => {
  test('the 198 × 198 grid', () => {
    const a = gallery('laplace2d:198')
    expect(2 * a.rowIndex.length - a.rows).toBe(195_228)
    expect(analyze(a, { ordering: 'natural' }).nnzL).toBe(7_762_589)
    expect(ichol(a).L.rowIndex.length).toBe(117_216)
    const { L } = ichol(a, { dropTolerance: 1e-4 })
    expect(L.rowIndex.length).toBe(1_166_754)
    expect(misfit(a, multiply(L, adjoint(L)))).toBeCloseTo(2.3997e-4, 8)
  })

  test.each([
    [false, 21],
    [true, 15],
  ])('pcg on the 48 × 48 grid, with modified: %s', (modified, iterations) => {
    const a = gallery('laplace2d:48')
    const options = { tolerance: 1e-3, maxIterations: 100, preconditioner: ichol(a, { modified }) }
    expect(pcg(a, new Float64Array(a.rows).fill(1), options)).toMatchObject({ converged: true, iterations })
  })

  test('Neumann(1600) + I', () => {
    const a = add(gallery('neumann:40'), identity(1600))
    const entries = ({ L, U }) => L.rowIndex.length + U.rowIndex.length - 1600
    expect(entries(ilu(a))).toBe(7840)
    for (const [type, published] of [
      ['ilutp', 31_147],
      ['crout', 31_083],
    ]) {
      const f = ilu(a, { type, dropTolerance: 1e-4 })
      expect(Math.abs(entries(f) / published - 1)).toBeLessThan(0.01)
      expect(misfit(a, multiply(f.L, f.U))).toBeLessThan(1e-4)
    }
  })
})

describe.each([
  ['float64', 'float64'],
  ['float64', 'float32'],
  ['complex128', 'complex128'],
  ['complex128', 'complex64'],
  ['complex128', 'float32'],
])('a %s system with a %s factor', (dtype, ofFactor) => {
  const n = 30
  const general = randomDense(ofFactor, n, n)
  const definite = randomDefinite(ofFactor, n)
  const symmetric = tabulate(ofFactor, n, n, (i, j) => entryAt(general, Math.max(i, j), Math.min(i, j)))
  const b = randomDense(dtype, n, 1, 2)
  const widened = (a) => tabulate(dtype, n, n, (i, j) => entryAt(a, i, j))

  test.each([
    ['dense cholesky', definite, cholesky],
    ['packed cholesky', definite, (a) => cholesky(convert(a, 'packed'))],
    ['pivoted cholesky', definite, pivotedCholesky],
    ['sparse cholesky', definite, (a) => cholesky(compressed(a))],
    ['dense ldl', symmetric, (a) => ldl(a, { symmetry: 'symmetric' })],
    ['sparse ldl', symmetric, (a) => ldl(compressed(a), { symmetry: 'symmetric' })],
    ['hermitian ldl', definite, ldl],
    ['dense lu', general, lu],
    ['sparse lu', general, (a) => lu(compressed(a))],
    ['ichol', definite, (a) => ichol(compressed(a))],
    ['ilutp', general, (a) => ilu(compressed(a), { type: 'ilutp' })],
  ])('%s solves it at once, and its adjoint is right', (_, a, factor) => {
    const preconditioner = factor(a)
    for (const method of [gmres, bicg, qmr, lsqr, ...(a === definite ? [pcg] : [])]) {
      const { converged, iterations } = method(widened(a), b, { tolerance: 1e-11, preconditioner })
      expect(converged).toBe(true)
      expect(iterations).toBeLessThanOrEqual(dtype === ofFactor ? 1 : 6)
    }
  })

  test('qr serves too', () => {
    const options = { tolerance: 1e-11, preconditioner: qr(general) }
    const { converged, iterations } = gmres(widened(general), b, options)
    expect([converged, iterations <= 6]).toEqual([true, true])
    expect(bicg(widened(general), b, options).converged).toBe(true)
  })
})

test('lsqr takes the Cholesky factor of the normal equations', () => {
  const a = randomDense('complex128', 20, 6)
  const preconditioner = cholesky(productOf(adjointOf(a), a))
  expect(lsqr(a, randomDense('complex128', 20, 1, 2), { preconditioner })).toMatchObject({
    reason: 'least-squares',
    iterations: 1,
  })
})

test('a factor whose refactor failed is refused', () => {
  const a = gallery('laplace2d:2')
  const preconditioner = cholesky(a)
  errorOf(() => preconditioner.refactor(scale(a, -1)))
  expect(errorOf(() => pcg(a, [1, 1, 1, 1], { preconditioner })).message).toMatch(/last refactor failed/)
})
