import { errorOf, randomDense } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  add,
  adjoint,
  columnSums,
  fromDiagonals,
  gallery,
  identity,
  kron,
  multiply,
  multiplyEntries,
  randomSparse,
  rowSums,
  scale,
  sparse,
} from '../src/index.ts'
import { anyDType } from './arbitraries.ts'
import {
  anyMatrix,
  anySize,
  asColumn,
  checked,
  expectEntries,
  full,
  matrixOfSize,
  pairOf,
  plus,
  promoted,
  times,
  total,
} from './dense-model.ts'

const anyScalar = fc.constantFrom(1, -0.5, 0, { re: 2, im: 0 }, { re: 0.5, im: -1 })
const anyPair = anySize.chain(([m, n]) => fc.tuple(matrixOfSize(m, n), matrixOfSize(m, n)))

test('sums, multiples and elementwise products match dense ones', () => {
  fc.assert(
    fc.property(anyPair, anyScalar, anyScalar, ([a, b], alpha, beta) => {
      const [x, y] = [full(a), full(b)]
      const sum = checked(add, a, b, { alpha, beta })
      const multiple = checked(scale, a, alpha)
      const product = checked(multiplyEntries, a, b)
      expectEntries(sum, a.rows, a.cols, (i, j) => plus(times(pairOf(alpha), x[i][j]), times(pairOf(beta), y[i][j])))
      expectEntries(multiple, a.rows, a.cols, (i, j) => times(pairOf(alpha), x[i][j]))
      expectEntries(product, a.rows, a.cols, (i, j) => times(x[i][j], y[i][j]))
      expect([sum.dtype, multiple.dtype, product.dtype]).toEqual([
        promoted([a, b], [alpha, beta]),
        promoted([a], [alpha]),
        promoted([a, b]),
      ])
    }),
    { numRuns: 200 },
  )
})

test('adjoints and the sums of rows and columns match dense ones', () => {
  fc.assert(
    fc.property(anyMatrix, (a) => {
      const x = full(a)
      expectEntries(checked(adjoint, a), a.cols, a.rows, (i, j) => [x[j][i][0], -x[j][i][1]])
      expectEntries(asColumn(a.dtype, rowSums(a)), a.rows, 1, (i) => total(a.cols, (j) => x[i][j]))
      expectEntries(asColumn(a.dtype, columnSums(a)), a.cols, 1, (j) => total(a.rows, (i) => x[i][j]))
    }),
  )
})

test('a sparse or dense matrix times a sparse one matches a dense product', () => {
  const factors = fc
    .tuple(anySize, fc.nat(6))
    .chain(([[k, n], m]) => fc.tuple(matrixOfSize(m % 2 ? k : m, k), matrixOfSize(k, n)))
  fc.assert(
    fc.property(factors, anyDType, ([a, b], dtype) => {
      const view = randomDense(dtype, a.rows, a.cols, 1, 2)
      for (const [left, product] of [
        [a, checked(multiply, a, b)],
        [view, multiply(view, b)],
      ]) {
        const [x, y] = [full(left), full(b)]
        expectEntries(product, a.rows, b.cols, (i, j) => total(a.cols, (k) => times(x[i][k], y[k][j])))
        expect(product).toMatchObject({ format: left.format, dtype: promoted([left, b]) })
      }
    }),
  )
})

test('the Kronecker product matches its definition', () => {
  fc.assert(
    fc.property(anyMatrix, anyMatrix, (a, b) => {
      const [x, y, { rows, cols }] = [full(a), full(b), b]
      const entry = (i, j) => times(x[Math.floor(i / rows)][Math.floor(j / cols)], y[i % rows][j % cols])
      expectEntries(checked(kron, a, b), a.rows * rows, a.cols * cols, entry)
    }),
  )
})

test('the grid Laplacian is a Kronecker sum, in symmetric storage', () => {
  const line = fromDiagonals({ rows: 5, cols: 5, offsets: [0, 1], diagonals: [2, -1], symmetry: 'symmetric' })
  expect(add(kron(line, identity(5)), kron(identity(5), line))).toEqual(gallery('laplace2d:5'))
})

test('symmetry is kept exactly where the result has it', () => {
  const [symmetric, hermitian] = ['symmetric', 'hermitian'].map((symmetry) =>
    randomSparse({ rows: 3, cols: 3, density: 1, dtype: 'complex128', symmetry }),
  )
  const i = { re: 0, im: 1 }
  for (const operation of [add, multiplyEntries, kron]) {
    for (const real of [identity(3), identity(3, { dtype: 'complex64' })]) {
      expect([operation(real, symmetric).symmetry, operation(real, hermitian).symmetry]).toEqual([
        'symmetric',
        'hermitian',
      ])
    }
    expect(operation(symmetric, hermitian).symmetry).toBe('general')
  }
  expect([scale(hermitian, 2), scale(hermitian, i), scale(symmetric, i)].map((a) => a.symmetry)).toEqual([
    'hermitian',
    'general',
    'symmetric',
  ])
})

test('entries that cancel stay in the pattern', () => {
  expect(add(identity(2), identity(2), { beta: -1 }).values).toEqual(new Float64Array(2))
})

const one = (value, dtype) => sparse({ rows: 1, cols: 1, row: [0], col: [0], values: [value], dtype })
const ones = (rows, cols) => randomSparse({ rows, cols, density: 1 })
const [huge, hugeSingle] = [one(1e308), one(3e38, 'float32')]

test.each([
  [() => add(huge, huge), 'NON_FINITE', /sum overflows float64/],
  [() => scale(hugeSingle, 2), 'NON_FINITE', /overflows float32.*double precision/],
  [() => multiply(huge, huge), 'NON_FINITE', /overflows/],
  [
    () => multiply({ ...randomDense('float32', 1, 1), data: Float32Array.of(9) }, hugeSingle),
    'NON_FINITE',
    /overflows/,
  ],
  [() => kron(huge, huge), 'NON_FINITE', /overflows/],
  [() => multiplyEntries(huge, huge), 'NON_FINITE', /overflows/],
  [
    () => rowSums(sparse({ rows: 1, cols: 2, row: [0, 0], col: [0, 1], values: Float32Array.of(3e38, 3e38) })),
    'NON_FINITE',
    /overflows/,
  ],
  [() => add(huge, one(Number.NaN)), 'NON_FINITE', /B holds NaN at row 0/],
  [() => scale(huge, { re: 1, im: Infinity }), 'NON_FINITE', /alpha must be finite/],
  [() => scale(huge, '2'), 'INVALID_ARGUMENT', /alpha must be a number/],
  [() => add(huge, identity(2)), 'INVALID_ARGUMENT', /A is 1 × 1 and B is 2 × 2/],
  [() => add(huge, huge, { gamma: 1 }), 'INVALID_ARGUMENT', /no option 'gamma'/],
  [() => add(huge, randomDense('float64', 1, 1)), 'INVALID_ARGUMENT', /B must be a sparse matrix/],
  [() => multiply(ones(50_000, 1), ones(1, 50_000)), 'TOO_LARGE', /entries, which is the limit/],
  [() => kron(ones(50_000, 1), ones(1, 50_000)), 'TOO_LARGE', /entries, which is the limit/],
  [() => kron(identity(50_000), identity(50_000)), 'TOO_LARGE', /dimension/],
])('refusal %#', (call, code, message) => {
  expect(errorOf(call)).toMatchObject({ code, message: expect.stringMatching(message) })
})
