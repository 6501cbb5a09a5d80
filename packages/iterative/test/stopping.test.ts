import { dense } from '@cholla/core'
import { add, gallery, identity, multiply, scale } from '@cholla/sparse'
import { randomDense, sparseOf } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { bicg, bicgstab, cgs, gmres, lsqr, minres, pcg, qmr, symmlq, tfqmr } from '../src/index.ts'
import { compressed, METHODS, residualOf } from './systems.ts'

const grid = gallery('laplace2d:8')
const rhs = randomDense('float64', 64, 1)

/** The Laplacian of a path, whose null space is the constants. */
const path = (n: number) =>
  sparseOf(
    'float64',
    n,
    n,
    Array.from({ length: n - 1 }, (_, j) => [
      [j, j, [1, 0]],
      [j + 1, j + 1, [1, 0]],
      [j + 1, j, [-1, 0]],
    ]).flat(),
    'symmetric',
  )

describe.each(METHODS)('%s', (name, method) => {
  test('gives zero for a zero right-hand side, from any start', () => {
    const expected = { converged: true, reason: 'zero-right-hand-side', iterations: 0, residual: 0 }
    expect(method(identity(2), [0, 0], { start: [1, 2] })).toMatchObject({ ...expected, x: new Float64Array(2) })
    expect(method(identity(0), [])).toMatchObject(expected)
  })

  test.each([0, 3])('stops after %d iterations with the best iterate', (maxIterations) => {
    const { x, history, ...rest } = method(grid, rhs, { maxIterations })
    expect(rest).toMatchObject({ converged: false, reason: 'max-iterations', iterations: maxIterations })
    expect(residualOf(grid, x, rhs)).toBeCloseTo(Math.min(...history), 10)
  })

  test('stagnates at the rounding of double or single precision', () => {
    const { reason, residual } = method(grid, rhs, { tolerance: 0, maxIterations: 5000 })
    expect([reason, residual < 1e-14]).toEqual(['stagnation', true])
    const single = { ...grid, dtype: 'float32', values: new Float32Array(grid.values) }
    expect(method(single, rhs, { tolerance: 1e-10 })).toMatchObject({ converged: false, reason: 'stagnation' })
  })

  test('does not converge on a solution that is out of range', () => {
    for (const size of [1e300, 1e-300]) {
      expect(method(scale(identity(2), size), [1 / size, 1 / size])).toMatchObject({
        converged: false,
        x: new Float64Array(2),
      })
    }
  })

  test('solves a singular system only if it is consistent', () => {
    const a = path(64)
    const b = multiply(a, rhs)
    expect(residualOf(a, method(a, b).x, b)).toBeLessThan(1e-8)
    const { converged, residual } = method(a, rhs)
    expect(converged).toBe(name === 'lsqr')
    const least = Math.abs(rhs.data.reduce((sum, value) => sum + value)) / 8 / Math.hypot(...rhs.data)
    expect(residual).toBeGreaterThan(0.999 * least)
    expect(residual).toBeLessThanOrEqual(['minres', 'lsqr'].includes(name) ? 1.001 * least : 1)
  })

  test('never gives NaN or a false claim on small integer systems of any kind', () => {
    const entries = (length: number) =>
      fc.array(fc.integer({ min: -2, max: 2 }), { minLength: length, maxLength: length })
    const systems = fc.integer({ min: 1, max: 4 }).chain((n) => fc.tuple(entries(n * n), entries(n)))
    const property = fc.property(systems, ([data, values]) => {
      fc.pre(values.some(Boolean))
      const a = compressed(dense({ rows: values.length, cols: values.length, data }))
      const b = dense({ rows: values.length, cols: 1, data: values })
      const { x, history, residual, reason, iterations } = method(a, b, { maxIterations: 60 })
      expect([...x.data, ...history, residual].every(Number.isFinite)).toBe(true)
      expect([residual <= 1, iterations <= 60]).toEqual([true, true])
      if (reason === 'converged')
        expect([residualOf(a, x, b) < 1.1e-8, Math.hypot(...x.data) < 1e12]).toEqual([true, true])
    })
    fc.assert(property, { numRuns: 60 })
  })
})

test('an indefinite matrix or preconditioner is named', () => {
  expect(pcg(add(grid, scale(identity(64), -3)), rhs)).toMatchObject({ converged: false, reason: 'indefinite-matrix' })
  for (const method of [pcg, minres, symmlq]) {
    for (const preconditioner of [(x) => x.map((value, k) => (k % 3 ? value : -value)), (x) => x.fill(0)]) {
      expect(method(grid, rhs, { preconditioner }).reason).toBe('indefinite-preconditioner')
    }
  }
})

test('a breakdown is overcome with another shadow vector, or reported', () => {
  for (const method of [bicg, qmr, cgs, tfqmr, bicgstab, gmres, minres, symmlq]) {
    expect(
      method(
        dense([
          [0, 1],
          [1, 0],
        ]),
        [1, 0],
      ).converged,
    ).toBe(true)
    expect(
      method(
        dense([
          [1, 0],
          [0, 0],
        ]),
        [0, 1],
      ),
    ).toMatchObject({ reason: 'breakdown', residual: 1 })
  }
  expect(
    lsqr(
      dense([
        [1, 0],
        [0, 0],
      ]),
      [0, 1],
    ),
  ).toMatchObject({ reason: 'least-squares', iterations: 0 })
})

test('restarted gmres stagnates on a cyclic shift, which full gmres solves', () => {
  const a = sparseOf(
    'float64',
    8,
    8,
    Array.from({ length: 8 }, (_, j) => [(j + 1) % 8, j, [1, 0]]),
  )
  const b = [1, 0, 0, 0, 0, 0, 0, 0]
  expect(gmres(a, b, { restart: 4 })).toMatchObject({ reason: 'stagnation', residual: 1 })
  expect(gmres(a, b)).toMatchObject({ converged: true, iterations: 8 })
})
