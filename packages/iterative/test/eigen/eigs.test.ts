import { dense, type SparseMatrix } from '@cholla/core'
import { sparseCholesky } from '@cholla/numeric'
import { gallery, multiply } from '@cholla/sparse'
import { convert } from '@cholla/storage'
import { adjointOf, errorOf, productOf, randomDefinite, randomDense, sameBits, tabulate } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { type EigsOptions, eigs, svds } from '../../src/index.ts'
import { diagonalOf, expectMultiples, expectOrthonormal, expectValues, gridSpectrum } from './checks.ts'

const grid = gallery('laplace2d:12') as SparseMatrix<'float64'>
const spectrum = gridSpectrum(12, 2)
const chain = (n: number) => tabulate('float64', n, n, (i, j) => [[2, -1][Math.abs(i - j)] ?? 0, 0])

test('the L-shaped grid has its published smallest eigenvalue', () => {
  expectValues(eigs(gallery('lshape:65'), { count: 1, sigma: 0 }), [0.00942988459])
})

describe('repeated eigenvalues come with their multiplicity', () => {
  test.each<[EigsOptions, (value: number) => number]>([
    [{}, (value) => -value],
    [{ which: 'largest-real' }, (value) => -value],
    [{ which: 'smallest-real' }, (value) => value],
    [{ which: 'smallest' }, (value) => value],
    [{ sigma: 1e9 }, (value) => -value],
    [{ sigma: { re: 2.5, im: 1 } }, (value) => Math.abs(value - 2.5)],
  ])('on a square grid, with %j', (options, rank) => {
    const result = eigs(grid, { count: 8, ...options })
    expectValues(result, [...spectrum].sort((a, b) => rank(a) - rank(b)).slice(0, 8))
    expectOrthonormal(result.vectors)
    expectMultiples(multiply(grid, result.vectors), result.vectors, result.values)
  })

  test('twelve times, exactly at the shift', () => {
    const { values, converged } = eigs(grid, { count: 13, sigma: 4 })
    expect([converged, values.filter((value) => Math.abs(value - 4) < 1e-12).length]).toEqual([true, 12])
  })

  test('on a cubic grid', () => {
    expectValues(eigs(gallery('laplace3d:6'), { count: 17, sigma: 0 }), gridSpectrum(6, 3).slice(0, 17))
  })

  test('on the buckyball', () => {
    const expected = [3, ...Array(3).fill(2.75659825), ...Array(5).fill((1 + Math.sqrt(13)) / 2)]
    expectValues(eigs(gallery('bucky'), { count: 9, which: 'largest-real' }), expected, 7)
  })

  test.each([0, 1])('for %d times the identity', (value) => {
    for (const sigma of [undefined, value]) {
      const result = eigs(diagonalOf(Array(70).fill(value)), { count: 9, sigma })
      expectValues(result, Array(9).fill(value))
      expectOrthonormal(result.vectors)
    }
  })

  test('where no rounding could bring a second copy in', () => {
    const values = Array.from({ length: 200 }, (_, i) => (i < 5 ? 100 : i / 4))
    expectValues(eigs(diagonalOf(values)), [100, 100, 100, 100, 100, 49.75])
  })

  test('in copies of a general block, with independent vectors', () => {
    const block = (i: number, j: number) => (j === i ? 1 + (i % 40) : +(j === i + 1 && j % 40 > 0))
    const result = eigs(
      tabulate('float64', 120, 120, (i, j) => [block(i, j), 0]),
      { count: 4 },
    )
    expectValues(result, [40, 0, 40, 0, 40, 0, 39, 0], 9)
    const gram = productOf(adjointOf(result.vectors), result.vectors)
    expect(eigs(gram, { count: 1, sigma: 0 }).values[0]).toBeGreaterThan(0.1)
  })
})

test('the far end of the spectrum is not overlooked for being slow', () => {
  const values = [10, 9.999, ...Array.from({ length: 400 }, (_, i) => -10.001 + i / 40)]
  expectValues(eigs(diagonalOf(values), { count: 2 }), [-10.001, 10])
})

test('a singular general matrix takes the shift 0', () => {
  const second = 2 - 2 * Math.cos(Math.PI / 11)
  expectValues(eigs(gallery('neumann:12'), { count: 4, sigma: 0 }), [0, 0, second, 0, second, 0, 2 * second, 0])
})

test('complex eigenvalues are pairs, nearest a complex shift or in conjugates', () => {
  const cycle = tabulate('float64', 40, 40, (i, j) => [+(i === (j + 1) % 40), 0])
  const [c, s] = [Math.cos(Math.PI / 20), Math.sin(Math.PI / 20)]
  expectValues(eigs(cycle, { count: 3, sigma: { re: 0, im: 1 } }), [0, 1, s, c, -s, c])
  expectValues(eigs(cycle, { count: 3, which: 'largest-real' }), [1, 0, c, s, c, -s])
})

test('any count gives the leading part of the whole spectrum, whose sum is the trace', () => {
  const dtypes = fc.constantFrom('float64' as const, 'complex128' as const)
  const sizes = fc.integer({ min: 1, max: 36 })
  const flags = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean())
  fc.assert(
    fc.property(dtypes, sizes, flags, fc.nat(), (dtype, n, [isHermitian, hasB, isShifted], seed) => {
      const a = isHermitian ? randomDefinite(dtype, n, seed) : randomDense(dtype, n, n, seed)
      const B = hasB ? randomDefinite(dtype, n, seed + 1) : undefined
      const options = { B, sigma: isShifted ? 0.3 : undefined }
      const all = eigs(a, { ...options, count: n })
      expect(all.reason).toBe('converged')
      expectMultiples(multiply(a, all.vectors), B ? multiply(B, all.vectors) : all.vectors, all.values)
      if (isHermitian) expectOrthonormal(all.vectors, B)
      const width = all.values.length / n
      const sumOf = (list: Float64Array, step: number) => list.reduce((sum, x, k) => (k % step ? sum : sum + x), 0)
      const trace = sumOf(a.data as Float64Array, (dtype === 'float64' ? 1 : 2) * (n + 1))
      if (!B) expect(sumOf(all.values, width)).toBeCloseTo(trace, 8)
      const few = eigs(a, { ...options, count: 1 + (seed % n) })
      expect(sumOf(few.values, width)).toBeCloseTo(sumOf(all.values.subarray(0, few.values.length), width), 8)
    }),
    { numRuns: 25 },
  )
})

describe('A x = λ B x', () => {
  // Without the mass at every other node, a chain is one of half the stiffness.
  const lumped = diagonalOf(Array.from({ length: 81 }, (_, i) => i % 2))
  const condensed = gridSpectrum(40, 1).map((value) => value / 2)

  test('with lumped masses', () => {
    for (const count of [3, 40]) {
      const result = eigs(chain(81), { B: lumped, sigma: 0, count })
      expectValues(result, condensed.slice(0, count))
      expectOrthonormal(result.vectors, lumped)
    }
    expect(() => eigs(chain(81), { B: lumped, sigma: 0, count: 41 })).toThrow('only 40 eigenvalues are finite')
    expect(errorOf(() => eigs(chain(81), { B: lumped }))).toMatchObject({ code: 'SINGULAR' })
  })

  test('with a semidefinite B that has no empty row', () => {
    const [a, c] = [randomDefinite('float64', 70), randomDense('float64', 70, 40)]
    const B = productOf(c, adjointOf(c))
    const { values, vectors, hermitian, converged } = eigs(a, { B, sigma: -1, count: 12 })
    expect([hermitian, converged]).toEqual([true, true])
    expectOrthonormal(vectors, B)
    expectMultiples(multiply(a, vectors), multiply(B, vectors), values)
  })

  test('with an indefinite B', () => {
    const swap = dense([
      [0, 1],
      [1, 0],
    ])
    expectValues(eigs(swap, { B: diagonalOf([1, -1]) }), [0, 1, 0, -1])
  })

  test('a singular pencil is refused', () => {
    const a = diagonalOf([1, 0])
    expect(errorOf(() => eigs(a, { B: a, sigma: 0, count: 1 }))).toMatchObject({ code: 'SINGULAR' })
  })
})

test('a function is enough, with a solve for a shift', () => {
  const a = { rows: 144, apply: (x: Float64Array) => multiply(grid, x) }
  const factor = sparseCholesky(grid)
  const solve = (x: Float64Array) => factor.solve(x)
  expectValues(eigs(a, { hermitian: true, count: 3 }), spectrum.slice(-3).reverse())
  expectValues(eigs(a, { hermitian: true, count: 3, sigma: 0, solve }), spectrum.slice(0, 3))
  expectValues(eigs(a, { count: 1, sigma: 0, solve }), [spectrum[0], 0])
  expect(() => eigs(a, { hermitian: true, sigma: 1, solve })).toThrow('solve does not apply')
  const rough = (x: Float64Array) => solve(x).map(Math.fround)
  expect(eigs(a, { hermitian: true, sigma: 0, solve: rough }).reason).toBe('inaccurate')
  expect(() => eigs(a, { sigma: 0 })).toThrow('A function cannot be factored')
})

test('every format and precision gives the same values', () => {
  const single = dense({ rows: 9, cols: 9, data: new Float32Array(chain(9).data) })
  for (const a of [single, convert(chain(9), 'band'), convert(chain(9), 'packed')]) {
    expectValues(eigs(a, { count: 9, sigma: 0 }), gridSpectrum(9, 1))
  }
})

test.each([1e-310, 1e-200, 1e200, 1e307])('a scale of %d does no harm', (size) => {
  const a = { ...grid, values: grid.values.map((value) => size * value) }
  const result = eigs(a, { count: 3, sigma: 0 })
  expectValues({ ...result, values: result.values.map((value) => value / size) }, spectrum.slice(0, 3))
})

test.each([1e-200, 1e200])('nor does it for a function, at %d', (size) => {
  const apply = (x) => x.map((value, i) => size * (i + 1) * value)
  const { values, converged } = eigs({ rows: 50, apply }, { hermitian: true, count: 2 })
  const singular = svds({ rows: 50, apply, applyAdjoint: apply }, { count: 1 }).values[0]
  const general = eigs({ rows: 50, apply }, { count: 1 }).values[0]
  expect([singular / size, general / size]).toEqual(Array(2).fill(expect.closeTo(50, 9)))
  expect([converged, values[0] / size, values[1] / size]).toEqual([true, expect.closeTo(50, 9), expect.closeTo(49, 9)])
})

test('nor does a huge penalty on the diagonal', () => {
  const a = chain(61)
  a.data[0] = 1e30
  expectValues(eigs(a, { sigma: 0 }), gridSpectrum(60, 1).slice(0, 6))
})

test('the same call gives the same bits', () => {
  expect(sameBits(eigs(grid).vectors.data, eigs(grid).vectors.data)).toBe(true)
})

test('failure is stated, with true residuals', () => {
  const cut = eigs(grid, { maxRestarts: 1, basisSize: 8 })
  expect(cut).toMatchObject({ converged: false, reason: 'max-restarts', restarts: 1 })
  const x = cut.vectors.data.subarray(0, 144)
  const residual = Math.hypot(...multiply(grid, x).map((value, i) => value - cut.values[0] * x[i]))
  expect(cut.residuals[0]).toBeCloseTo(residual / (8 + cut.values[0]), 12)
  expect(eigs(grid, { tolerance: 1e-19 }).reason).toBe('inaccurate')
})

test.each([
  [{ count: 0 }, 'count must be'],
  [{ count: 145 }, 'from 1 to 144'],
  [{ k: 3 }, "no option 'k'"],
  [{ which: 'LM' }, 'which must be'],
  [{ which: 'largest', sigma: 1 }, 'left out'],
  [{ sigma: Number.NaN }, 'sigma must be'],
  [{ tolerance: 0 }, 'tolerance must be'],
  [{ basisSize: 7 }, '8 or more'],
  [{ B: diagonalOf([1]) }, 'B must be 144 × 144'],
  [{ solve: () => [] }, 'given with solve'],
])('%j is refused', (options, message) => {
  expect(() => eigs(grid, options as EigsOptions)).toThrow(message)
})

test('so is a matrix that is not square, finite or as Hermitian as claimed', () => {
  expect(() => eigs(dense([[1, 2]]))).toThrow('must be square')
  expect(errorOf(() => eigs(dense([[Number.NaN]])))).toMatchObject({ code: 'NON_FINITE' })
  expect(errorOf(() => eigs(gallery('neumann:3'), { hermitian: true }))).toMatchObject({ code: 'NOT_SYMMETRIC' })
})
