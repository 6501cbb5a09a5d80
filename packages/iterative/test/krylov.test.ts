import { dense } from '@cholla/core'
import { denseQr } from '@cholla/dense'
import { add, adjoint, gallery, identity, multiply, scale } from '@cholla/sparse'
import { convert } from '@cholla/storage'
import { ALL_DTYPES, errorOf, randomDense, randomSparse, randomSparseDefinite } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { bicg, bicgstab, bicgstabl, gmres, ichol, ilu, lsqr, minres, pcg, qmr, symmlq } from '../src/index.ts'
import { dominant, full, GENERAL, METHODS, residualOf } from './systems.ts'

const grid = gallery('laplace2d:8')
const rhs = randomDense('float64', 64, 1)

describe.each(METHODS)('%s', (name, method) => {
  const isGeneral = GENERAL.some(([other]) => other === name)

  test.each(ALL_DTYPES)('solves in %s, and sooner with an incomplete factor', (dtype) => {
    const a = isGeneral ? dominant(dtype, 60) : randomSparseDefinite(dtype, 60, 3)
    const b = randomDense(dtype, 60, 1)
    const tolerance = b.data instanceof Float32Array ? 1e-6 : 1e-12
    const [plain, helped] = [undefined, isGeneral ? ilu(a) : ichol(a)].map((preconditioner) => {
      const { x, converged, reason, residual, history, iterations } = method(a, b, { tolerance, preconditioner })
      expect([converged, reason, x.dtype, history[0], history.length]).toEqual([
        true,
        'converged',
        dtype,
        1,
        iterations + 1,
      ])
      expect(residualOf(a, x, b)).toBeLessThan(1.01 * tolerance)
      expect(residual).toBeCloseTo(residualOf(a, x, b), 15)
      return iterations
    })
    expect(helped).toBeLessThan(plain)
    expect(plain).toBeLessThan(60)
  })

  test('carries the true residual in its history, and ends within n steps', () => {
    const a = isGeneral ? dominant('complex128', 6) : randomSparseDefinite('complex128', 6, 3)
    const b = randomDense('complex128', 6, 1)
    const preconditioner = ichol(randomSparseDefinite('complex128', 6, 1, 2))
    const { history, residual } = method(a, b, { maxIterations: 2, preconditioner })
    expect(Math.min(...history) / residual).toBeCloseTo(1, 8)
    expect(method(a, b, { preconditioner }).iterations).toBeLessThanOrEqual(6)
  })

  test('takes every form of operator, and a real one with a complex b', () => {
    const apply = (x) => multiply(grid, x)
    const inPlace = (x, y) => {
      y.set(apply(x))
      x.fill(0)
    }
    const forms = [grid, full(grid), convert(full(grid), 'band'), { rows: 64, apply, applyAdjoint: inPlace }]
    for (const b of [rhs, randomDense('complex128', 64, 1)]) {
      for (const a of forms) expect(residualOf(grid, method(a, b).x, b)).toBeLessThan(1e-8)
    }
    if (['bicg', 'qmr', 'lsqr'].includes(name))
      expect(errorOf(() => method(apply, rhs)).message).toMatch(/adjoint of A/)
    else expect(method(apply, [...rhs.data]).x).toEqual(method(forms[3], rhs).x.data)
  })

  test('starts where it is told, and leaves its arguments alone', () => {
    const { x } = method(grid, rhs)
    expect(method(grid, rhs, { start: x })).toMatchObject({ x, iterations: 0, converged: true })
    const start = new Float64Array(64).fill(1e30)
    expect(method(grid, rhs, { start, maxIterations: 5000 }).converged).toBe(true)
    expect([start[0], rhs]).toEqual([1e30, randomDense('float64', 64, 1)])
  })

  test('goes on when its recurrence has drifted', () => {
    let calls = 0
    const apply = (x) => multiply(grid, x).map((value) => value * (++calls < 300 ? 1.001 : 1))
    const { x, converged } = method({ rows: 64, apply, applyAdjoint: apply }, rhs)
    expect([converged, residualOf(grid, x, rhs) < 1e-8]).toEqual([true, true])
  })

  test.each([
    [1e300, 1e300],
    [1e-300, 1e-300],
    [1e150, 1e-150],
    [1e-200, 1e100],
    [1, 1e-305],
  ])('solves at the scales %d and %d', (ofA, ofB) => {
    const a = scale(grid, ofA)
    const b = { ...rhs, data: rhs.data.map((value) => value * ofB) }
    for (const preconditioner of [undefined, ichol(a), ichol(grid)]) {
      const { x, converged } = method(a, b, { preconditioner })
      expect([converged, residualOf(a, x, b) < 1e-8]).toEqual([true, true])
    }
  })
})

test.each(['float64', 'complex128'])('minres and symmlq solve indefinite %s systems', (dtype) => {
  const definite = randomSparseDefinite(dtype, 40, 3)
  const a = randomSparse(dtype, 40, 40, 6, 1, dtype === 'float64' ? 'symmetric' : 'hermitian')
  const b = randomDense(dtype, 40, 1)
  expect(pcg(a, b).reason).toBe('indefinite-matrix')
  for (const method of [minres, symmlq]) {
    for (const preconditioner of [undefined, ichol(definite)]) {
      expect(residualOf(a, method(a, b, { preconditioner }).x, b)).toBeLessThan(1e-8)
    }
  }
})

test('on a symmetric matrix bicg is pcg, and qmr and full gmres are minres', () => {
  const historyOf = (method, options = {}) => [...method(grid, rhs, { maxIterations: 12, ...options }).history]
  const near = (history) => history.map((value) => expect.closeTo(value, 10))
  for (const method of [bicg, symmlq]) expect(historyOf(method)).toEqual(near(historyOf(pcg)))
  expect(historyOf(qmr)).toEqual(near(historyOf(minres)))
  expect(historyOf(gmres, { restart: Infinity })).toEqual(near(historyOf(minres)))
})

test.each([2, 4, 8])('bicgstabl of degree %d solves a skew-symmetric system, which bicgstab cannot', (degree) => {
  const upper = randomSparse('float64', 12, 12, 8)
  const a = add(upper, scale(adjoint(upper), -1))
  const b = randomDense('float64', 12, 1)
  expect(residualOf(a, bicgstabl(a, b, { degree }).x, b)).toBeLessThan(1e-8)
  expect(bicgstab(a, b).converged).toBe(false)
})

describe.each(['float64', 'complex128'])('lsqr in %s', (dtype) => {
  const agrees = (a, options) => {
    const b = randomDense(dtype, a.rows, 1)
    const result = lsqr(a, b, { tolerance: 1e-12, ...options })
    expect([...result.x.data]).toEqual([...denseQr(full(a)).solve(b).data].map((value) => expect.closeTo(value, 7)))
    return result
  }

  test('gives the least-squares solution of least norm', () => {
    const tall = randomSparse(dtype, 40, 10, 12)
    expect(agrees(tall)).toMatchObject({ converged: true, reason: 'least-squares' })
    expect(agrees(tall).normalResidual).toBeLessThan(1e-12)
    expect(agrees(adjoint(tall)).reason).toBe('converged')
    expect(agrees(multiply(tall, randomSparse(dtype, 10, 15, 6))).reason).toBe('least-squares')
  })

  test('takes a Hermitian factor of the normal equations', () => {
    const a = randomSparse(dtype, 40, 10, 12)
    expect(agrees(a, { preconditioner: ichol(multiply(adjoint(a), a), { dropTolerance: 0 }) }).iterations).toBe(1)
  })
})

const I = identity(2)
test.each([
  [() => pcg([[1]], [1]), /A must be a matrix/],
  [() => pcg(dense([[1, 2]]), [1]), /square/],
  [() => pcg(I, [1]), /b must be of length 2/],
  [() => pcg((x) => x, undefined), /b must be/],
  [
    () =>
      pcg(
        I,
        dense([
          [1, 2],
          [3, 4],
        ]),
      ),
    /one column/,
  ],
  [() => pcg(I, [1, Number.NaN]), /b holds NaN/],
  [() => pcg(dense([[1e300]]), [1], { start: [1e300] }), /start overflows/],
  [() => pcg(I, [1, 1], { start: [1] }), /start must be of length 2/],
  [() => pcg(I, [1, 1], { restart: 5 }), /pcg has no option 'restart'/],
  [() => pcg(I, [1, 1], { tolerance: Number.NaN }), /tolerance/],
  [() => pcg(I, [1, 1], { maxIterations: 1.5 }), /maxIterations/],
  [() => pcg(I, [1, 1], { preconditioner: I }), /must be a factor/],
  [() => pcg(I, [1, 1], { preconditioner: ichol(identity(3)) }), /must be 2 × 2/],
  [() => pcg(I, [1, 1], { preconditioner: ilu(dominant('complex128', 2)) }), /is complex/],
  [() => pcg(I, [1, 1], { preconditioner: (x) => x.map(() => Infinity) }), /preconditioner's function gave Infinity/],
  [() => pcg(() => [1, Number.NaN], [1, 1]), /A's function gave NaN at position 1/],
  [() => pcg(() => [1], [1, 1]), /must be 2 numbers/],
  [() => pcg(async (x) => x, [1, 1]), /must be 2 numbers/],
  [() => pcg((x) => void x.reverse(), [1, 1]), /must be 2 numbers/],
  [() => qmr(I, [1, 1], { preconditioner: (x) => x }), /adjoint of preconditioner/],
  [() => gmres(I, [1, 1], { restart: 0 }), /restart/],
  [() => bicgstabl(I, [1, 1], { degree: 9 }), /degree/],
])('refuses bad input %#', (call, message) => {
  expect(errorOf(call)).toMatchObject({ name: 'ChollaError', message: expect.stringMatching(message) })
})
