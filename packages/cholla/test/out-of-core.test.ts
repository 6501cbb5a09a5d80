import fs, { mkdtempSync, readdirSync, readlinkSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import {
  ALL_DTYPES,
  errorOf,
  randomDense,
  randomSparseDefinite,
  repeatUntilShared,
  saddlePoint,
  sameBits,
} from '@cholla/testing'
import fc from 'fast-check'
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest'
import {
  cholesky,
  choleskyAsync,
  dense,
  gallery,
  ldl,
  mapEntries,
  mixedPrecision,
  solve,
  solveAsync,
  triu,
} from '../src/index.ts'
import { decodeFactor, encodeFactor } from '../src/io.ts'

const folder = mkdtempSync(join(tmpdir(), 'cholla-disk-'))
afterAll(() => rmSync(folder, { recursive: true }))

/** The open files of the folder, which only Linux lists. */
function openFiles() {
  const links = process.platform === 'linux' ? readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`) : []
  return links.filter((link) => fs.existsSync(link) && readlinkSync(link).startsWith(folder))
}

afterEach(() => {
  vi.restoreAllMocks()
  expect([readdirSync(folder), openFiles()]).toEqual([[], []])
})

const within = (memoryBytes) => ({ outOfCore: { memoryBytes, folder } })
const leastFor = (factorize, a) => Number(/\((\d+) bytes\)/.exec(errorOf(() => factorize(a, within(1))).message)[1])

function expectSame(onDisk, inCore, dtype) {
  expect(onDisk.stats.diskBytes).toBeGreaterThan(0)
  for (const cols of [1, 5]) {
    const b = randomDense(dtype, inCore.permutation.length, cols)
    expect(sameBits(onDisk.solve(b).data, inCore.solve(b).data)).toBe(true)
  }
  expect([onDisk.logDet(), onDisk.inertia, onDisk.pivoting]).toEqual([inCore.logDet(), inCore.inertia, inCore.pivoting])
}

describe.each(ALL_DTYPES)('in %s', (dtype) => {
  const a = mapEntries(gallery('laplace3d:19'), (value) => value, { dtype })

  test.each([cholesky, ldl])(
    '%o has the same bits under the least budget, where update matrices go to disk too',
    (factorize) => {
      const [inCore, least] = [factorize(a), leastFor(factorize, a)]
      const written = vi.spyOn(fs, 'writeSync')
      const onDisk = factorize(a, { ...within(least), threads: 1 })
      expect(new Set(written.mock.calls.map(([descriptor]) => descriptor)).size).toBe(2)
      expect([onDisk.stats.bytes <= least, least < 0.6 * inCore.stats.bytes]).toEqual([true, true])
      expectSame(onDisk, inCore, dtype)
      for (const factor of [onDisk, inCore]) factor.refactor(a, { shift: 1 })
      expectSame(onDisk, inCore, dtype)
      onDisk.close()
    },
  )

  test('delayed pivots wait on disk, and panels grow', () => {
    const saddle = saddlePoint(dtype, { unknowns: 1100, constraints: 600, weight: 0.02 })
    const options = { ordering: 'amd', scaling: 'none', threshold: 0.3 }
    const inCore = ldl(saddle, options)
    expect(inCore.pivoting.delayed).toBeGreaterThan(500)
    const onDisk = ldl(saddle, { ...options, ...within(0.8 * inCore.stats.bytes) })
    expectSame(onDisk, inCore, dtype)
    onDisk.close()
  })
})

test('any budget gives the same bits or TOO_LARGE', () => {
  fc.assert(
    fc.property(fc.nat(), fc.double({ min: 0.3, max: 0.99, noNaN: true }), fc.boolean(), (seed, share, isDefinite) => {
      const a = isDefinite
        ? randomSparseDefinite('float64', 2500, 2, seed)
        : saddlePoint('float64', { unknowns: 1000, constraints: 500, weight: 0.01, seed })
      const factorize = isDefinite ? cholesky : ldl
      const inCore = factorize(a)
      try {
        const onDisk = factorize(a, within(share * inCore.stats.bytes))
        expect(onDisk.stats.bytes).toBeLessThanOrEqual(share * inCore.stats.bytes)
        expectSame(onDisk, inCore, 'float64')
        onDisk.close()
      } catch (error) {
        if (error.code !== 'TOO_LARGE') throw error
      }
    }),
    { numRuns: 12 },
  )
})

const grid = gallery('laplace3d:20')
const b = randomDense('float64', grid.rows, 1)
const budget = within(0.6 * cholesky(grid).stats.bytes)

test.each([cholesky, ldl])('%o on two threads, and all that reads it', async (factorize) => {
  const [onDisk, inCore] = [factorize(grid, { ...budget, threads: 2 }), factorize(grid, { threads: 1 })]
  const work = () => {
    onDisk.refactor(grid)
    expectSame(onDisk, inCore, 'float64')
    return onDisk.stats.threads
  }
  repeatUntilShared(work, 2, 2)
  const readers = [
    (f) => f.lower().values,
    (f) => f.multiplyLower(b).data,
    (f) => f.selectedInverse?.().diagonal() ?? f.permutation,
  ]
  for (const read of readers) expect(sameBits(read(onDisk), read(inCore))).toBe(true)
  const loaded = await decodeFactor(encodeFactor(onDisk), budget)
  expectSame(loaded, inCore, 'float64')
  loaded.refactor(grid)
  expectSame(loaded, inCore, 'float64')
  for (const link of openFiles()) expect(statSync(link).mode & 0o777).toBe(0o600)
  for (const factor of [onDisk, loaded, loaded]) factor.close()
  expect(() => onDisk.solve(b)).toThrow('has been closed')
  expect(() => onDisk.refactor(grid)).toThrow('has been closed')
})

test('solve turns to disk only when the prediction passes the budget', async () => {
  const expected = solve(grid, b)
  expect(solve(grid, b, within(expected.stats.bytes)).stats.diskBytes).toBeUndefined()
  for (const { x, stats } of [solve(grid, b, budget), await solveAsync(grid, b, budget)]) {
    expect([sameBits(x.data, expected.x.data), stats.diskBytes > 0]).toEqual([true, true])
  }
})

test('mixed precision works from disk', () => {
  const expected = solve(grid, b, { precision: 'mixed' })
  const options = within(0.7 * expected.stats.bytes)
  const kept = mixedPrecision(grid, options)
  for (const { x, stats, stage } of [solve(grid, b, { precision: 'mixed', ...options }), kept.solve(b)]) {
    expect([sameBits(x.data, expected.x.data), stats.diskBytes > 0, stage]).toEqual([true, true, 'refinement'])
  }
  kept.close()
})

test('failures name their cause and leave no file', async () => {
  const onDisk = cholesky(grid, { ...budget, threads: 1 })
  for (const [action, code, words] of [
    [() => cholesky(grid, { ...budget, shift: -1 }), 'NOT_POSITIVE_DEFINITE', 'pivot'],
    [() => cholesky(grid, within(1e6)), 'TOO_LARGE', 'largest front'],
    [
      () => ldl(grid, { outOfCore: { ...budget.outOfCore, folder: join(folder, 'none') } }),
      'INVALID_ARGUMENT',
      'no such file',
    ],
    [() => cholesky(grid, { outOfCore: { memory: 1 } }), 'INVALID_ARGUMENT', 'memoryBytes'],
    [() => cholesky(dense([[1]]), budget), 'INVALID_ARGUMENT', 'for sparse matrices'],
    [() => solve(triu(grid), b, within(1000)), 'TOO_LARGE', 'factor would take'],
    [() => onDisk.update(b), 'INVALID_ARGUMENT', 'on disk'],
  ]) {
    expect(errorOf(action)).toMatchObject({ code, message: expect.stringContaining(words) })
  }
  await expect(choleskyAsync(grid, budget)).rejects.toThrow('synchronous')
  vi.spyOn(fs, 'writeSync').mockImplementationOnce(() => {
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' })
  })
  expect(errorOf(() => onDisk.refactor(grid))).toMatchObject({
    code: 'TOO_LARGE',
    message: expect.stringContaining('is full'),
  })
  onDisk.refactor(grid)
  expectSame(onDisk, cholesky(grid), 'float64')
  onDisk.close()
})
