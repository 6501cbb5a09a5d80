import { ALL_DTYPES, backwardErrorOf, randomDense, randomSparse, sameBits } from '@cholla/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  add,
  analyze,
  ChollaError,
  cholesky,
  fromDiagonals,
  gallery,
  ldl,
  lu,
  luFromCoordinates,
  qr,
  scale,
  solve,
} from '../../src/index.ts'
import { decodeFactor, encodeFactor } from '../../src/io.ts'
import { bytesOf, casesOf, opened, sealed } from './cases.ts'

const numbersOf = (matrix) => matrix.data ?? matrix.values

function expectSame(loaded, factor, dtype) {
  for (const cols of [1, 4]) {
    const b = randomDense(dtype, factor.permutation.length, cols)
    expect(sameBits(loaded.solve(b).data, factor.solve(b).data)).toBe(true)
  }
  const factsOf = (f) => [
    f.permutation,
    f.rcond(),
    f.logDet?.(),
    f.determinant?.(),
    f.inertia,
    f.pivoting,
    f.method,
    f.stats.nnz,
    f.stats.nnzL,
    f.stats.flops,
  ]
  expect(factsOf(loaded)).toEqual(factsOf(factor))
  expect([loaded.dtype, factor.dtype]).toEqual([dtype, dtype])
  expect(sameBits(numbersOf(loaded.lower()), numbersOf(factor.lower()))).toBe(true)
}

async function expectRoundTrips(dtype, n, seed, names) {
  const cases = casesOf(dtype, n, seed)
  for (const [a, factorize] of (names ?? Object.keys(cases)).map((name) => cases[name])) {
    const factor = factorize(a)
    const loaded = await decodeFactor(encodeFactor(factor))
    expectSame(loaded, factor, dtype)
    const doubled = { ...a, [a.data ? 'data' : 'values']: numbersOf(a).map((value) => 4 * value) }
    loaded.refactor(doubled)
    expectSame(loaded, factorize(doubled), dtype)
  }
}

describe.each(ALL_DTYPES)('in %s', (dtype) => {
  test('every kind of factor comes back with the same bits, and refactors', async () => {
    await expectRoundTrips(dtype, 0, 1)
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 50 }), fc.nat(), (n, seed) => expectRoundTrips(dtype, n, seed)),
      { numRuns: 6 },
    )
  })

  test('so does an updated one', async () => {
    const {
      'sparse-cholesky': [a],
    } = casesOf(dtype, 40)
    const factor = cholesky(a)
    factor.update(randomSparse(dtype, 40, 3, 4))
    const loaded = await decodeFactor(new Blob([...encodeFactor(factor)]))
    expectSame(loaded, factor, dtype)
    loaded.refactor(a)
    expect(loaded.logDet()).toBeCloseTo(cholesky(a).logDet(), 3)
  })
})

test('large fronts and tiles come back, on other kernels and threads too', async () => {
  await expectRoundTrips('float64', 450, 2, ['dense-cholesky', 'dense-ldl', 'dense-lu', 'packed', 'sparse-ldl'])
  const a = gallery('laplace3d:18')
  const b = randomDense('float64', a.rows, 1)
  for (const factor of [cholesky(a), ldl(a), luFromCoordinates(lu(gallery('laplace2d:9')).coordinates())]) {
    expectSame(await decodeFactor(bytesOf(factor), { threads: 1 }), factor, 'float64')
  }
  const portable = await decodeFactor(bytesOf(cholesky(a)), { kernels: 'reference' })
  expect([portable.stats.kernels, backwardErrorOf(a, portable.solve(b), b) < 1e-15]).toEqual(['reference', true])
})

test.each(['auto', 'natural', 'nested-dissection'])('an analysis by %s comes back whole', async (ordering) => {
  const analysis = analyze(gallery('lshape:20'), { ordering })
  const loaded = await decodeFactor(bytesOf(analysis), { kind: 'analysis' })
  expect({ ...loaded, bytes: 0 }).toEqual({ ...analysis, bytes: 0 })
})

test('solve checks a given factor against A', () => {
  const a = gallery('laplace2d:12')
  const b = randomDense('float64', a.rows, 1)
  for (const [method, factor] of Object.entries({ cholesky: cholesky(a), ldl: ldl(a), lu: lu(scale(a, 1.001)) })) {
    const solution = solve(a, b, { factor })
    expect([solution.method, solution.warnings, backwardErrorOf(a, solution.x, b) < 5e-15]).toEqual([method, [], true])
  }
  const foreign = cholesky(
    add(
      a,
      fromDiagonals({ rows: 144, cols: 144, offsets: [0], diagonals: [Array.from(b.data, (value) => 1e9 ** value)] }),
    ),
  )
  expect(solve(a, b, { factor: foreign }).warnings[0].message).toContain('may not belong to A')
  expect(() => solve(gallery('laplace2d:2'), [1, 1, 1, 1], { factor: cholesky(a) })).toThrow('144 × 144')
  expect(() => solve(a, b, { factor: cholesky(a), ordering: 'amd' })).toThrow("'ordering'")
})

const SMALL = { ...casesOf('float64', 8), analysis: [gallery('laplace2d:6'), analyze] }
const FILES = Object.entries(SMALL).map(([name, [a, factorize]]) => [name, bytesOf(factorize(a))])
const failureOf = (bytes, options) =>
  decodeFactor(bytes, options).then(
    () => undefined,
    (error) => error,
  )

describe.each(FILES)('a file of %s', (_, bytes) => {
  test('is as the manual says', () => {
    expect(sealed(opened(bytes)).equals(bytes)).toBe(true)
  })

  test('is refused when cut, extended, or with any bit flipped', async () => {
    const damaged = [Buffer.concat([bytes, Buffer.of(0)])]
    for (let at = 0; at < bytes.length; at += at < 20 || at > bytes.length - 30 ? 1 : 17) {
      damaged.push(
        bytes.subarray(0, at),
        bytes.map((byte, k) => (k === at ? byte ^ (1 << (at % 8)) : byte)),
      )
    }
    for (const file of damaged) expect((await failureOf(file))?.code).toBe('CORRUPT_FILE')
  })

  test('is refused with an impossible index, or an entry that is not finite', async () => {
    const indices = Object.keys(opened(bytes).arrays).filter((name) => opened(bytes).arrays[name] instanceof Int32Array)
    for (const name of indices) {
      for (const impossible of [-2, 10_000]) {
        const file = opened(bytes)
        if (file.arrays[name].length === 0) continue
        file.arrays[name][file.arrays[name].length >> 1] = impossible
        expect([name, (await failureOf(sealed(file)))?.code]).toEqual([name, 'CORRUPT_FILE'])
      }
    }
    const file = opened(bytes)
    const values = Buffer.concat([file.values.subarray(8), Buffer.from(Float64Array.of(Number.NaN).buffer)])
    expect((await failureOf(sealed({ ...file, values })))?.code).toBe('CORRUPT_FILE')
  })

  test('with any change under good checksums gives a factor that can be used, or a ChollaError', async () => {
    const oddities = fc.constantFrom(null, -1, 0.5, 2e9, 'x', [], {}, true, 'Infinity')
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.nat(), fc.nat(12), oddities, async (pick, place, index, oddity) => {
        const file = opened(bytes)
        const holders = [
          ...Object.values(file.arrays),
          file.header,
          file.header.fields,
          file.header.fields.options ?? file.header.fields,
        ]
        const holder = holders[pick % holders.length]
        const keys = Object.keys(holder)
        holder[keys[place % keys.length]] = ArrayBuffer.isView(holder) ? index : oddity
        try {
          const loaded = await decodeFactor(sealed(file))
          loaded.solve?.(new Float64Array(loaded.permutation.length).fill(1))
          loaded.lower?.()
        } catch (error) {
          expect(error).toBeInstanceOf(ChollaError)
        }
      }),
    )
  })
})

test.each(Object.entries(casesOf('float64', 4)))(
  'a refactor of %s takes a shift or refuses it',
  (name, [a, factorize]) => {
    const factor = factorize(a)
    const before = factor.solve(new Float64Array(a.rows).fill(1))
    if (!factor.solveSparse) return void expect(() => factor.refactor(a, { shift: 1 })).toThrow("no option 'shift'")
    factor.refactor(a, { shift: 1 })
    expect(factor.solve(new Float64Array(a.rows).fill(1)), name).not.toEqual(before)
  },
)

test('refusals name their cause', async () => {
  const a = gallery('laplace2d:6')
  const factor = cholesky(a)
  const bytes = bytesOf(factor)
  expect(await failureOf(sealed({ ...opened(bytes), version: 2 }))).toMatchObject({
    message: expect.stringContaining('format version 2'),
  })
  expect((await failureOf(Buffer.from('%%MatrixMarket matrix'))).message).toContain('not a factor file')
  expect((await failureOf(bytes, { kind: 'analysis' })).message).toContain("'sparse-cholesky'")
  expect((await failureOf(bytes, { maxFactorBytes: 100 })).code).toBe('TOO_LARGE')
  expect((await failureOf([bytes], { signal: AbortSignal.abort() })).code).toBe('ABORTED')
  for (const other of [qr(a), a, undefined])
    expect(() => encodeFactor(other)).toThrow('a factor from cholesky, ldl or lu')
  const chunks = encodeFactor(factor)
  factor.update(randomSparse('float64', a.rows, 1, 1))
  expect(() => [...chunks]).toThrow('changed while it was being saved')
})
