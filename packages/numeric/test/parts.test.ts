import { denseLu } from '@cholla/dense'
import { add, fromBlocks, fromDiagonals, gallery, identity, mapEntries, rowSums, sparse } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import {
  ALL_DTYPES,
  adjointOf,
  allEntries,
  entryAt,
  errorOf,
  nonzerosOf,
  productOf,
  randomDense,
  randomPermutation,
  randomSparse,
  randomSparseDefinite,
  repeatUntilShared,
  roundoffOf,
  saddlePoint,
  sameBits,
  shapedDefinite,
  storedEntries,
  toDense,
} from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { schurComplement, sparseCholesky, sparseLdl } from '../src/index.ts'
import { expectNear, identityOf, partOf, transposeOf, upTo } from './checks.ts'

const inverseOf = (a) => denseLu(a).solve(identityOf(a.dtype, a.rows))
const small = [fc.integer({ min: 2, max: 40 }), fc.nat()]

/** Definite, indefinite with delays, and complex symmetric, each with its factor. */
function factorsOf(dtype, n, seed) {
  const definite = randomSparseDefinite(dtype, n, 2, seed)
  const saddle = saddlePoint(dtype, { unknowns: n, constraints: n >> 1, weight: 0.05, seed })
  const symmetric = { ...definite, symmetry: 'symmetric' }
  return [
    [definite, sparseCholesky(definite, { ordering: seed % 2 ? randomPermutation(n, seed) : 'auto' })],
    [saddle, sparseLdl(saddle, { threshold: 0.5, ordering: 'amd' })],
    [symmetric, sparseLdl(symmetric)],
  ]
}

function expectParts(a, factor, cols, seed) {
  const { dtype, rows: n } = a
  const [l, x] = [toDense(factor.lower()), randomDense(dtype, n, cols, seed)]
  expect(factor.permute(x)).toEqual(partOf(x, factor.permutation))
  expect(factor.permute(factor.permute(x), { inverse: true })).toEqual(x)
  for (const [options, matrix] of [
    [{}, l],
    [{ operation: 'adjoint' }, adjointOf(l)],
    [{ operation: 'transpose' }, transposeOf(l)],
  ]) {
    expectNear(factor.multiplyLower(x, options), productOf(matrix, x))
    expectNear(productOf(matrix, factor.solveLower(x, options)), x)
  }
  if (factor.blockDiagonal) {
    const d = toDense(factor.blockDiagonal())
    expectNear(factor.multiplyDiagonal(x), productOf(d, x))
    expectNear(productOf(d, factor.solveDiagonal(x)), x)
  }
  const b = randomSparse(dtype, n, cols, 2, seed)
  const solution = denseLu(toDense(a)).solve(toDense(b))
  const rows = [n - 1, 0, seed % n, 0]
  expectNear(productOf(l, toDense(factor.solveLowerSparse(b))), toDense(b))
  expectNear(factor.solveSparse(b), solution)
  expect(factor.solveSparse(b, { rows }).data.length).toBe(partOf(solution, rows).data.length)
  const wanted = [...rows, ...b.rowIndex]
  expectNear(factor.solveSparse(b, { rows: wanted }), partOf(solution, wanted))
}

function expectSchur(a, count, seed) {
  const { dtype, rows: n } = a
  const whole = toDense(a)
  const chosen = [...randomPermutation(n, seed).subarray(0, count)]
  const schur = schurComplement(a, chosen)
  const b = randomDense(dtype, n, 2, seed)
  const x = denseLu(whole).solve(b)
  expectNear(schur.matrix, inverseOf(partOf(inverseOf(whole), chosen, chosen)))
  expectNear(schur.reduce(b), productOf(schur.matrix, partOf(x, chosen)))
  expectNear(schur.expand(b, partOf(x, chosen)), x)
}

function expectSelectedInverse(a, options) {
  const factor = sparseCholesky(a, options)
  const inverse = inverseOf(toDense(a))
  const selected = factor.selectedInverse()
  const diagonal = upTo(a.rows).map((i) => entryAt(inverse, i, i)[0])
  const tolerance = 100 * roundoffOf(a.dtype) * Math.max(...diagonal)
  const errorIn = (entries) =>
    entries.reduce(
      (worst, [i, j, [re, im]]) =>
        Math.max(worst, Math.hypot(re - entryAt(inverse, i, j)[0], im - entryAt(inverse, i, j)[1])),
      0,
    )
  expect(errorIn([...selected.diagonal()].map((value, i) => [i, i, [value, 0]]))).toBeLessThan(tolerance)
  for (const matrix of [selected.matrix(), selected.matrix(a), selected.matrix(nonzerosOf(toDense(a)))]) {
    expect(errorIn(allEntries(matrix))).toBeLessThan(tolerance)
  }
  expect([selected.matrix().rowIndex.length, selected.matrix(a).rowIndex]).toEqual([factor.stats.nnzL, a.rowIndex])
}

describe.each(ALL_DTYPES)('in %s', (dtype) => {
  test('P, L and D alone, and sparse right-hand sides, agree with dense arithmetic', () => {
    fc.assert(
      fc.property(...small, fc.integer({ min: 1, max: 4 }), (n, seed, cols) => {
        for (const [a, factor] of factorsOf(dtype, n, seed)) expectParts(a, factor, cols, seed)
      }),
      { numRuns: 15 },
    )
  })

  test('the Schur complement and its partial solves do', () => {
    fc.assert(
      fc.property(...small, (n, seed) => {
        const definite = randomSparseDefinite(dtype, n, 2, seed)
        const negative = add(definite, definite, { beta: -2 })
        for (const a of [definite, negative, { ...definite, symmetry: 'symmetric' }])
          expectSchur(a, seed % (n + 1), seed)
      }),
      { numRuns: 15 },
    )
  })

  test('the selected inverse does', () => {
    fc.assert(
      fc.property(...small, fc.constantFrom('auto', 'natural'), (n, seed, ordering) => {
        expectSelectedInverse(randomSparseDefinite(dtype, n, 1 + (seed % 2), seed), { ordering })
      }),
      { numRuns: 15 },
    )
  })

  test('a shift needs no stored diagonal, and a refactor keeps or changes it', () => {
    const stored = randomSparse(dtype, 30, 30, 2, 1, 'hermitian')
    const b = randomDense(dtype, 30, 1)
    const expectShift = (factor, shift) =>
      expectNear(productOf(toDense(add(stored, identity(30, { dtype }), { beta: shift })), factor.solve(b)), b)
    const analysis = analyze(stored)
    for (const factor of [sparseCholesky(stored, { analysis, shift: 9 }), sparseLdl(stored, { analysis, shift: 9 })]) {
      expectShift(factor, 9)
      factor.refactor(stored, { shift: 20 })
      factor.refactor(stored)
      expectShift(factor, 20)
    }
    const unshifted = sparseLdl(stored)
    unshifted.refactor(stored, { shift: -9 })
    expectShift(unshifted, -9)
    expect(unshifted.inertia.negative).toBe(30)
  })

  test.each(['precision', 'covariance'])('samples have A as their %s, under any ordering', (as) => {
    const a = shapedDefinite(dtype, 'arrow', 5)
    const count = 40_000
    const factor = sparseCholesky(a, { ordering: [3, 1, 4, 0, 2] })
    const x = factor.sample({ as, count, seed: 7 })
    const covariance = productOf(x, adjointOf(x))
    for (const at of covariance.data.keys()) covariance.data[at] /= count
    expectNear(covariance, as === 'precision' ? inverseOf(toDense(a)) : toDense(a), 0.04)
    const draws = [{ seed: 1 }, { seed: 1 }, { seed: 2 }, {}, {}].map((options) =>
      String(factor.sample({ as, ...options }).data),
    )
    expect([draws[0] === draws[1], new Set(draws).size]).toEqual([true, 4])
  })
})

describe.each(['float64', 'complex64'])('with large fronts in %s', (dtype) => {
  const a = randomSparseDefinite(dtype, 800, 12)
  test('the selected inverse', () => expectSelectedInverse(a))
  test('the parts', () => {
    for (const factor of [sparseCholesky(a), sparseLdl(a)]) expectParts(a, factor, 3, 1)
  })
  test('the Schur complement', () => expectSchur(a, 390, 1))
})

test('the selected inverse has the same bits on two threads', () => {
  const a = gallery('laplace3d:18')
  const alone = sparseCholesky(a, { threads: 1 }).selectedInverse().matrix(a).values
  const factor = sparseCholesky(a, { threads: 2 })
  const work = () => {
    factor.refactor(a)
    expect(sameBits(factor.selectedInverse().matrix(a).values, alone)).toBe(true)
    return factor.stats.threads
  }
  repeatUntilShared(work, 2, 2)
})

test('a sparse right-hand side reads only the fronts that it reaches', () => {
  const a = gallery('laplace2d:60')
  let touched = 0
  const counting = {
    name: 'counting',
    create: (base) => ({
      gemv(alpha, l, x, y, operation) {
        touched += l.cols
        base.gemv(alpha, l, x, y, operation)
      },
    }),
  }
  const factor = sparseCholesky(a, { kernels: counting, ordering: 'nested-dissection' })
  touched = 0
  factor.solveSparse(sparse({ rows: a.rows, cols: 1, row: [5], col: [0], values: [1] }), { rows: [3000] })
  expect(touched).toBeGreaterThan(0)
  expect(touched).toBeLessThan(a.rows / 6)
})

test.each([3, 4, 5, 7, 10])('a floating block of side %d has no Schur complement', (k) => {
  const grid = mapEntries(gallery(`laplace2d:${k}`), (value, i, j) => (i === j ? 0 : value / 10))
  const floating = add(grid, fromDiagonals({ rows: k * k, cols: k * k, offsets: [0], diagonals: [rowSums(grid)] }), {
    beta: -1,
  })
  expect(
    errorOf(() =>
      schurComplement(
        fromBlocks([
          [floating, null],
          [null, identity(1)],
        ]),
        [k * k],
      ),
    ).code,
  ).toBe('SINGULAR')
})

test('bad requests name their cause', () => {
  const a = shapedDefinite('float64', 'disconnected', 12)
  const factor = sparseCholesky(a)
  const singular = mapEntries(a, (value, i, j) => (i === 0 || j === 0 ? 0 : value))
  const corner = sparse({ rows: 12, cols: 12, row: [1], col: [0], values: [1] })
  expect(storedEntries(a).some(([i, j]) => i === 1 && j === 0)).toBe(false)
  for (const [action, code, words] of [
    [() => factor.selectedInverse().matrix(corner), 'PATTERN_MISMATCH', '(1, 0)'],
    [() => factor.sample({}), 'INVALID_ARGUMENT', 'precision'],
    [() => factor.solveSparse(corner, { rows: [12] }), 'INVALID_ARGUMENT', 'rows[0]'],
    [() => sparseLdl(singular).solveSparse(corner), 'SINGULAR', 'rank 11'],
    [() => sparseCholesky(a, { shift: Number.NaN }), 'INVALID_ARGUMENT', 'shift'],
    [() => schurComplement(a, [1, 1]), 'INVALID_ARGUMENT', 'twice'],
    [() => schurComplement(singular, [1]), 'SINGULAR', 'no Schur complement'],
  ]) {
    expect(errorOf(action)).toMatchObject({ code, message: expect.stringContaining(words) })
  }
})

test('a Schur complement refuses unknown kernels before it orders anything', () => {
  const reports = []
  const options = { kernels: 'fastest', onProgress: (report) => reports.push(report) }
  expect(errorOf(() => schurComplement(gallery('laplace2d:4'), [0], options)).code).toBe('INVALID_ARGUMENT')
  expect(reports).toEqual([])
})
