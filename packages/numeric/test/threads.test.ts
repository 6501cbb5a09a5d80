import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gallery } from '@cholla/sparse'
import { analyze } from '@cholla/symbolic'
import { ALL_DTYPES, errorOf, randomDense, randomSparseDefinite, repeatUntilShared, sameBits } from '@cholla/testing'
import { expect, onTestFinished, test } from 'vitest'
import { sparseCholesky, sparseLdl } from '../src/index.ts'

const PROBLEMS = [
  ['laplace2d:120', () => gallery('laplace2d:120'), 6],
  ['laplace3d:19', () => gallery('laplace3d:19'), 6],
  ...ALL_DTYPES.map((dtype) => [`a random ${dtype} matrix`, () => randomSparseDefinite(dtype, 1800, 3), 2]),
]

test.each(PROBLEMS)('%s has the same bits on one to four threads', (_, make, repeats) => {
  const a = make()
  const analysis = analyze(a)
  const b = randomDense(a.dtype, a.rows, 40)
  const alone = sparseCholesky(a, { analysis, threads: 1 })
  const [l, x] = [alone.lower().values, alone.solve(b).data]
  const doubled = { ...a, values: a.values.map((value) => 2 * value) }
  for (const threads of [2, 3, 4]) {
    const factor = sparseCholesky(doubled, { analysis, threads })
    const refactor = () => {
      factor.refactor(a)
      expect(sameBits(factor.lower().values, l)).toBe(true)
      return factor.stats.threads
    }
    repeatUntilShared(refactor, threads, repeats)
    expect(sameBits(factor.solve(b).data, x)).toBe(true)
  }
})

test.each([
  ['Cholesky', sparseCholesky, () => gallery('laplace2d:170')],
  ['Cholesky in complex64', sparseCholesky, () => randomSparseDefinite('complex64', 3300, 3)],
  ['LDL', sparseLdl, () => shifted(gallery('laplace3d:19'), -1)],
])('one right-hand side has the same bits on any number of threads: %s', (_, factorize, make) => {
  const a = make()
  const b = randomDense(a.dtype, a.rows, 1)
  const alone = factorize(a, { threads: 1 })
  expect(alone.stats.nnzL).toBeGreaterThan(5e5) // A smaller solve takes no helper.
  const x = alone.solve(b).data
  for (const threads of [2, 4]) {
    const factor = factorize(a, { threads })
    for (let k = 0; k < 20; k++) expect(sameBits(factor.solve(b).data, x)).toBe(true)
  }
})

test('where the threads put the panels of delayed pivots does not show in a solution', () => {
  const a = shifted(gallery('laplace2d:200'), -4.0001)
  const analysis = analyze(a)
  const sides = [1, 20].map((cols) => randomDense(a.dtype, a.rows, cols))
  const alone = sparseLdl(a, { analysis, threads: 1 })
  expect(alone.pivoting.delayed).toBeGreaterThan(a.rows / 2)
  const solutions = sides.map((b) => alone.solve(b).data)
  for (const threads of [2, 4]) {
    const factor = sparseLdl(a, { analysis, threads })
    const refactor = () => {
      factor.refactor(a)
      expect(sides.map((b, k) => sameBits(factor.solve(b).data, solutions[k]))).toEqual([true, true])
      return factor.stats.threads
    }
    repeatUntilShared(refactor, threads, 3)
  }
})

function shifted(a, shift) {
  const values = a.values.slice()
  for (let j = 0; j < a.cols; j++) values[a.colPtr[j]] += shift
  return { ...a, values }
}

test('of many bad pivots the same one is reported on any number of threads', () => {
  const a = gallery('laplace3d:19')
  const analysis = analyze(a)
  const bad = { ...a, values: a.values.slice() }
  const spoiled = [1500, 3000, 4500, 6000, 6850].map((k) => analysis.permutation[k])
  for (const j of spoiled) bad.values[a.colPtr[j]] = -1
  for (const threads of [1, 2, 4]) {
    const factor = sparseCholesky(a, { analysis, threads })
    for (let k = 0; k < 5; k++) expect(errorOf(() => factor.refactor(bad))).toMatchObject({ index: spoiled[0] })
  }
})

/** Kernels in a module of their own, whose `potrf` runs `inHelper` first on every thread but the calling one. */
async function kernelsThat(inHelper) {
  const folder = mkdtempSync(join(tmpdir(), 'cholla-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'kernels.mjs')
  const source = `import { isMainThread } from 'node:worker_threads'
    export default { name: 'mine', module: ${JSON.stringify(pathToFileURL(path).href)}, create: (base) => ({
      potrf(a, triangle) { if (!isMainThread) { ${inHelper} } return base.potrf(a, triangle) } }) }`
  writeFileSync(path, source)
  return (await import(path)).default
}

test('custom kernels run on helpers when they name their module, and else on one thread', async () => {
  const a = gallery('laplace3d:16')
  const kernels = await kernelsThat('')
  repeatUntilShared(() => sparseCholesky(a, { kernels, threads: 2 }).stats.threads, 2, 1)
  const { stats } = sparseCholesky(a, { kernels: { ...kernels, module: undefined }, threads: 2 })
  expect(stats).toMatchObject({ kernels: 'mine', threads: 1 })
})

test.each([
  ["throw new Error('broken kernel')", /broken kernel/],
  ['process.exit(1)', /thread/],
])('a helper that does %s fails the call and no later one', async (inHelper, message) => {
  const a = gallery('laplace3d:16')
  const kernels = await kernelsThat(inHelper)
  expect(() => repeatUntilShared(() => sparseCholesky(a, { kernels, threads: 2 }).stats.threads, 2, 50)).toThrow(
    message,
  )
  repeatUntilShared(() => sparseCholesky(a, { threads: 2 }).stats.threads, 2, 1)
})
