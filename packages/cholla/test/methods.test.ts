import {
  ALL_DTYPES,
  adjointOf,
  differenceOf,
  entryAt,
  errorOf,
  nonzerosOf,
  oneNormOf,
  productOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  roundoffOf,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import { cholesky, convert, dense, gallery, ldl, lu, multiply, norm, qr, solve } from '../src/index.ts'

const codesOf = ({ warnings }) => warnings.map(({ code }) => code)
const matrixOf = (rows, cols, ...data) => dense({ rows, cols, data, order: 'row' })

function changed(a, entry) {
  return tabulate(a.dtype, a.rows, a.cols, (i, j) => entry(i, j) ?? entryAt(a, i, j))
}

describe.each(ALL_DTYPES)('%s', (dtype) => {
  const n = 20
  const [definite, general] = [randomDefinite(dtype, n), randomDense(dtype, n, n)]

  test.each([
    ['a negative diagonal entry', 'ldl', changed(definite, (i, j) => (i === 5 && j === 5 ? [-3, 0] : undefined))],
    ['a positive diagonal', 'ldl', changed(definite, (i, j) => (i === j ? [0.01, 0] : undefined))],
    ['A = Aᵀ', 'ldl', changed(general, (i, j) => (i < j ? entryAt(general, j, i) : undefined))],
    ['one entry out of place', 'lu', changed(definite, (i, j) => (i === 7 && j === 9 ? [2, 0] : undefined))],
    ['no structure', 'lu', general],
  ])('a matrix with %s is solved by %s', (_, method, a) => {
    const b = randomDense('complex128', n, 2)
    const before = structuredClone(a)
    const solution = solve(a, b)
    expect(solution).toMatchObject({ method, warnings: [] })
    expect(solveRatio(a, solution.x, b)).toBeLessThan(RATIO_LIMIT)
    expect(a).toEqual(before)
  })

  test.each([
    [30, 8],
    [8, 30],
  ])('a %d × %d system gets its least-squares solution', (rows, cols) => {
    const [a, b] = [randomDense(dtype, rows, cols), randomDense('complex128', rows, 1, 2)]
    const solution = solve(a, b)
    const residual = differenceOf(b, productOf(a, solution.x))
    expect(solution).toMatchObject({ method: 'qr', rank: 8, warnings: [], x: { rows: cols } })
    expect(solution.residualNorm).toBeCloseTo(Math.hypot(...residual.data), 10)
    expect(solution.backwardError).toBeLessThan(10 * roundoffOf(dtype))
    expect(oneNormOf(productOf(adjointOf(a), residual))).toBeLessThan(3000 * roundoffOf(dtype))
  })

  test.each(['packed', 'rfp', 'hybrid', 'band'])('%s storage works as full storage does', (format) => {
    const b = randomDense('complex128', n, 2)
    const tolerance = 100 * roundoffOf(dtype)
    for (const triangle of ['lower', 'upper']) {
      const a = convert(definite, format, { triangle })
      const solution = solve(a, b)
      expect(solution).toMatchObject({ method: 'cholesky', warnings: [] })
      expect(solveRatio(definite, solution.x, b)).toBeLessThan(RATIO_LIMIT)
      expect(oneNormOf(differenceOf(multiply(a, solution.x), b))).toBeLessThan(tolerance * oneNormOf(b))
      expect(cholesky(a).lower()).toMatchObject({ format, triangle: 'lower' })
      for (const kind of ['one', 'infinity', 'frobenius', 'max']) {
        expect(Math.abs(norm(a, kind) / norm(definite, kind) - 1)).toBeLessThan(tolerance)
      }
    }
  })
})

test('one triangle of an indefinite matrix is enough, but its diagonal must be real', () => {
  const { x, method } = solve(matrixOf(2, 2, 1, 2, Number.NaN, 1), [5, 4], { triangle: 'upper' })
  expect([method, ...x]).toEqual(['ldl', expect.closeTo(1, 14), expect.closeTo(2, 14)])
  const refused = errorOf(() => solve(dense([[{ re: 1, im: 1 }]]), [1, 0], { triangle: 'lower' }))
  expect(refused).toMatchObject({ code: 'NOT_SYMMETRIC' })
})

test.each([
  ['float64', 200],
  ['float32', 140],
])('pivot growth in %s at order %d leads to QR', (dtype, n) => {
  const a = tabulate(dtype, n, n, (i, j) => [j === n - 1 ? 1 + Math.sin(i) / 2 : i === j ? 1 : -Number(i > j), 0])
  const b = randomDense(dtype, n, 1)
  const solution = solve(a, b)
  expect(solution).toMatchObject({ method: 'qr', warnings: [] })
  expect(solveRatio(a, solution.x, b)).toBeLessThan(RATIO_LIMIT)
  const bySparse = solve(nonzerosOf(a), b, { ordering: 'natural' })
  expect(bySparse).toMatchObject({ method: 'qr', warnings: [] })
  expect(solveRatio(a, bySparse.x, b)).toBeLessThan(RATIO_LIMIT)
})

test('an inconsistent square system is refused, and a nearly singular one gets a warning', () => {
  for (const a of [matrixOf(2, 2, 1, 1, 1, 1), matrixOf(2, 2, 1, 2, 2, 4), matrixOf(2, 2, 1, 3, 2, 6), dense([[0]])]) {
    expect(errorOf(() => solve(a, [1, 0].slice(0, a.rows)))).toMatchObject({ code: 'SINGULAR' })
  }
  for (const a of [matrixOf(2, 2, 1, 2, 1, 2 + 2 ** -51), matrixOf(2, 2, -1, 1, 1, -1 - 2 ** -52)]) {
    expect(codesOf(solve(a, [1, 1]))).toEqual(['ILL_CONDITIONED'])
  }
})

test('a deficient rank gets a warning and the shortest solution, at any scale', () => {
  for (const scale of [1, 1e307, 1e-307]) {
    const solution = solve(
      tabulate('float64', 3, 2, () => [scale, 0]),
      [scale, 2 * scale, 3 * scale],
    )
    expect([solution.rank, ...codesOf(solution)]).toEqual([1, 'RANK_DEFICIENT'])
    expect([...solution.x, solution.residualNorm / scale]).toEqual([1, 1, Math.SQRT2].map((x) => expect.closeTo(x, 13)))
  }
  const uneven = matrixOf(3, 2, 1, 0, 0, 1e-20, 0, 0)
  expect(codesOf(solve(uneven, [1, 1, 1], { rankTolerance: 0 }))).toEqual(['ILL_CONDITIONED'])
})

test('a wrong least-squares solution does not pass', () => {
  const kernels = { name: 'lazy', create: () => ({ trsm: () => undefined }) }
  const solution = solve(randomDense('float64', 9, 3), randomDense('float64', 9, 1), { kernels })
  expect(codesOf(solution)).toEqual(['INACCURATE'])
})

test('ldl, lu and qr give factors, and refuse what they cannot take', () => {
  const a = matrixOf(2, 2, 1, 2, 2, 1)
  expect(ldl(a).inertia).toEqual({ positive: 1, negative: 1, zero: 0 })
  for (const factorize of [ldl, lu, qr]) {
    expect([...factorize(a).solve([5, 4])]).toEqual([expect.closeTo(1, 14), expect.closeTo(2, 14)])
    expect(errorOf(() => factorize(convert(a, 'rfp'))).message).toMatch(/convert\(A, 'dense'\)/)
    expect(errorOf(() => factorize(a, { thread: 1 })).message).toMatch(/no option 'thread'/)
  }
  expect(qr(gallery('laplace2d:2')).upper().format).toBe('csc')
  expect(errorOf(() => solve(a, [1, 1], { rankTolerance: 0.1 })).message).toMatch(/not square/)
  expect(errorOf(() => solve(gallery('laplace2d:2'), [1, 1, 1, 1], { ordering: 'colamd' })).message).toMatch(
    /'colamd'.*not square/,
  )
  expect(errorOf(() => cholesky(convert(a, 'packed'), { triangle: 'upper' })).message).toMatch(/A stores/)
})
