import { createRequire } from 'node:module'
import {
  ALL_DTYPES,
  backwardErrorOf,
  errorOf,
  randomDense,
  randomSparseDefinite,
  repeatUntilShared,
  roundoffOf,
  saddlePoint,
  sameBits,
  seededRandom,
  setEntry,
  tabulate,
} from '@cholla/testing'
import { expect, test } from 'vitest'
import { cholesky, choleskyAsync, gallery, ldl, ldlAsync, lu, qr, solve } from '../../cholla/src/index.ts'
import { nativeKernels } from '../src/index.ts'
import { installedKernels, standIn } from './libraries.ts'

/** Diagonally dominant in its lower triangle, which is all that is filled in. */
function lowerDefinite(dtype, n) {
  const random = seededRandom(n)
  return tabulate(dtype, n, n, (i, j) => (i > j ? [random() - 0.5, random() - 0.5] : [i === j ? n : 0, 0]))
}

function hermitian(dtype, n) {
  const a = lowerDefinite(dtype, n)
  const width = a.data.length / n ** 2
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) setEntry(a, i, j, [a.data[width * (j + i * n)], -a.data[width * (j + i * n) + 1]])
  }
  return a
}

const CASES = {
  'dense Cholesky': [cholesky, (dtype) => hermitian(dtype, 520)],
  'sparse Cholesky': [cholesky, (dtype) => randomSparseDefinite(dtype, 2500, 3)],
  'sparse LDL': [ldl, (dtype) => saddlePoint(dtype, { unknowns: 1200, constraints: 400, perColumn: 3 })],
}

for (const [name, [factorize, matrixOf]] of Object.entries(CASES)) {
  test.for(ALL_DTYPES)(`${name} in %s solves, with the same bits on one thread and on three`, (dtype, context) => {
    const kernels = installedKernels(context)
    const a = matrixOf(dtype)
    const sides = [1, 5, 64].map((cols) => randomDense(dtype, a.rows, cols))
    const alone = factorize(a, { kernels, threads: 1 })
    expect(alone.stats.kernels).toBe(kernels.name)
    const solutions = sides.map((b) => alone.solve(b))
    for (const [k, b] of sides.entries())
      expect(backwardErrorOf(a, solutions[k], b)).toBeLessThan(1000 * roundoffOf(dtype))
    if (kernels.module === undefined) return
    repeatUntilShared(
      () => {
        const shared = factorize(a, { kernels, threads: 3 })
        expect(sides.map((b, k) => sameBits(shared.solve(b).data, solutions[k].data))).toEqual([true, true, true])
        return shared.stats.threads
      },
      3,
      1,
    )
  })
}

test.for([ldl, lu, qr])('the other dense factorizations solve (%#)', (factorize, context) => {
  const [a, b] = [hermitian('complex128', 200), randomDense('complex128', 200, 3)]
  const x = factorize(a, { kernels: installedKernels(context) }).solve(b)
  expect(backwardErrorOf(a, x, b)).toBeLessThan(1e-14)
})

test('solve in mixed precision takes the library in both precisions', (context) => {
  const a = gallery('laplace3d:12')
  const b = new Float64Array(a.rows).fill(1)
  const { x, stats } = solve(a, b, { kernels: installedKernels(context), precision: 'mixed' })
  expect(stats.kernels).toMatch(/^native/)
  expect(backwardErrorOf(a, x, b)).toBeLessThan(1e-14)
})

test('a pivot that fails is reported in the numbering of the caller', (context) => {
  const a = lowerDefinite('float64', 520)
  setEntry(a, 401, 401, [-1, 0])
  const error = errorOf(() => cholesky(a, { kernels: installedKernels(context), triangle: 'lower' }))
  expect(error).toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: 401 })
})

test('workers call the library that was chosen', (context) => {
  const library = standIn(context, 'PLAIN')
  const kernels = nativeKernels({ library })
  const workerCalls = createRequire(import.meta.url)('koffi')
    .load(library)
    .func('int worker_calls()')
  const a = gallery('brick3d:10')
  expect(workerCalls()).toBe(0)
  repeatUntilShared(() => cholesky(a, { kernels, threads: 2 }).stats.threads, 2, 1)
  expect(workerCalls()).toBeGreaterThan(0)
})

test.for([choleskyAsync, ldlAsync])(
  '%o works on threads, and so does a refactor of its factor',
  async (twin, context) => {
    const options = { kernels: installedKernels(context), threads: 2 }
    const a = gallery('laplace3d:18')
    let factor = await twin(a, options)
    while (factor.stats.threads < 2) factor = await twin(a, options)
    const logDet = factor.logDet()
    expect(logDet).toBeCloseTo(cholesky(a).logDet(), 8)
    const refactor = () => {
      factor.refactor(a)
      expect(factor.logDet()).toBeCloseTo(logDet, 8)
      return factor.stats.threads
    }
    repeatUntilShared(refactor, 2, 2)
  },
)
