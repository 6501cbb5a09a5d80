/** Every call with every dtype, storage format and option: it is right, or it is refused where this file says so. */
import {
  ALL_DTYPES,
  entryAt,
  errorOf,
  RATIO_LIMIT,
  randomDefinite,
  randomDense,
  solveRatio,
  tabulate,
} from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import * as facade from '../src/index.ts'

const cholla = { ...facade }
const { convert, sparse, solve } = cholla
const N = 13

const lowerOf = (a) => ({
  ...cholla.tril(sparse(a)),
  symmetry: a.dtype.startsWith('complex') ? 'hermitian' : 'symmetric',
})
const STORED = Object.fromEntries(
  ['packed', 'rfp', 'hybrid', 'band'].flatMap((format) =>
    ['lower', 'upper'].map((triangle) => [`${format} ${triangle}`, (a) => convert(a, format, { triangle })]),
  ),
)
const FORMATS = { dense: (a) => a, 'csc general': sparse, 'csc lower': lowerOf, ...STORED }

const isSparse = ({ format }) => format === 'csc'
const isDense = ({ format }) => format === 'dense'
const isMatrix = (a) => isSparse(a) || isDense(a)
const isDouble = ({ dtype }) => dtype === 'float64' || dtype === 'complex128'
const always = () => true

const EXECUTION = [[{}], [{ threads: 1 }], [{ kernels: 'reference' }], [{ onProgress() {} }]]
const TRIANGLES = ['lower', 'upper'].map((triangle) => [{ triangle }, (a) => isMatrix(a) || a.triangle === triangle])
const ORDERINGS = ['amd', 'nested-dissection', 'rcm'].map((ordering) => [{ ordering }, isSparse])
const REVERSED = [{ ordering: Array.from({ length: N }, (_, k) => N - 1 - k) }, isSparse]
const HERMITIAN = [
  ...TRIANGLES,
  ...ORDERINGS,
  REVERSED,
  [{ maxFactorBytes: 1e9 }],
  [{ outOfCore: { memoryBytes: 1e9 } }, isSparse],
]
const PIVOTING = [{ threshold: 0.5 }, { scaling: 'none' }, { staticPivoting: true }, { signs: Array(N).fill(1) }].map(
  (options) => [options, isSparse],
)

const factoring = (name) => (a, b, options) => cholla[name](a, options).solve(b)
const iterating = (name) => (a, b, options) =>
  cholla[name](a, b.data, { ...options, tolerance: isDouble(a) ? 1e-15 : 3e-7 }).x

/** For each call: how it solves, the matrices that it takes, and options with the matrices that take them. */
const CALLS = {
  solve: [
    (a, b, options) => solve(a, b, options).x,
    always,
    [
      ...EXECUTION,
      ...HERMITIAN,
      ...PIVOTING,
      [{ zeroTolerance: 0 }, isSparse],
      [{ precision: 'mixed' }, (a) => isMatrix(a) && isDouble(a)],
    ],
  ],
  cholesky: [
    factoring('cholesky'),
    always,
    [...EXECUTION, ...HERMITIAN, [{ shift: 0 }, isSparse], [{ skipTolerance: 1e-9 }, isSparse]],
  ],
  ldl: [
    factoring('ldl'),
    isMatrix,
    [...EXECUTION, ...HERMITIAN, ...PIVOTING, [{ symmetry: 'hermitian' }], [{ zeroTolerance: 0 }]],
  ],
  lu: [
    factoring('lu'),
    isMatrix,
    [
      ...EXECUTION,
      ...ORDERINGS,
      REVERSED,
      [{ maxFactorBytes: 1e9 }],
      ...['multifrontal', 'markowitz', 'band'].map((method) => [{ method }, isSparse]),
    ],
  ],
  qr: [
    factoring('qr'),
    isMatrix,
    [
      ...EXECUTION,
      ...ORDERINGS,
      REVERSED,
      [{ maxFactorBytes: 1e9 }],
      [{ rankTolerance: 0 }],
      [{ keepQ: false }, isSparse],
    ],
  ],
  pivotedCholesky: [
    factoring('pivotedCholesky'),
    isDense,
    [...EXECUTION, ...TRIANGLES, [{ maxRank: N }], [{ zeroTolerance: 0 }]],
  ],
  mixedPrecision: [
    (a, b, options) => cholla.mixedPrecision(a, options).solve(b).x,
    (a) => isMatrix(a) && isDouble(a),
    [...EXECUTION, ...HERMITIAN, ...PIVOTING],
  ],
  ...Object.fromEntries(
    ['pcg', 'minres', 'symmlq', 'gmres', 'bicg', 'bicgstab', 'bicgstabl', 'cgs', 'qmr', 'tfqmr', 'lsqr'].map((name) => [
      name,
      [iterating(name), always, [[{}]]],
    ]),
  ),
}

describe.each(ALL_DTYPES)('in %s', (dtype) => {
  const full = randomDefinite(dtype, N)
  const whole = tabulate(dtype, N, N, (i, j) =>
    (Math.abs(i - j) <= 7 && (i + j) % 5 !== 1) || i === j ? entryAt(full, i, j) : [0, 0],
  )
  const b = randomDense(dtype, N, 1)
  const matrices = Object.entries(FORMATS).map(([format, make]) => [format, make(whole)])

  test.each(Object.entries(CALLS))('%s', (_, [run, takesMatrix, rows]) => {
    for (const [format, a] of matrices) {
      for (const [options, takesOptions = always] of [...rows, [{ misspelt: 1 }, () => false]]) {
        const [label, before] = [`${format} ${JSON.stringify(options)}`, structuredClone([a, b])]
        const attempt = () => {
          try {
            const x = run(a, b, options)
            return solveRatio(whole, x.format ? x : { ...b, data: x }, b) < RATIO_LIMIT ? 'right' : 'wrong'
          } catch (error) {
            return error.code === 'INVALID_ARGUMENT' ? 'refused' : String(error)
          }
        }
        expect.soft(attempt(), label).toBe(takesMatrix(a) && takesOptions(a) ? 'right' : 'refused')
        expect([a, b], label).toEqual(before)
      }
    }
  })

  test('every factor has the same logDet, and every format the same largest eigenvalue', () => {
    const [logDet, largest] = [cholla.cholesky(whole).logDet(), cholla.svds(whole, { count: 1 }).values[0]]
    for (const [format, a] of matrices) {
      for (const name of isMatrix(a) ? ['cholesky', 'ldl', 'lu'] : ['cholesky'])
        expect(cholla[name](a).logDet(), `${name} ${format}`).toBeCloseTo(logDet, isDouble(a) ? 11 : 3)
      expect(cholla.eigs(a, { count: 1 }).values[0], format).toBeCloseTo(largest, 9)
    }
  })

  test('sparse gives the nonzero entries of a view', () => {
    const view = tabulate(dtype, 3, 2, (i, j) => [i * j, 0], 2)
    const { row, col } = cholla.toTriplets(sparse(view))
    expect([[...row], [...col], sparse(view).dtype]).toEqual([[1, 2], [1, 1], dtype])
    expect(errorOf(() => sparse({ ...view, ld: 1 })).code).toBe('INVALID_ARGUMENT')
  })
})
