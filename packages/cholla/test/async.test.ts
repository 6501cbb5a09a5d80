import { cloneDense, errorOf, randomDefinite, randomDense, randomSparseDefinite, saddlePoint } from '@cholla/testing'
import { describe, expect, test } from 'vitest'
import {
  analyze,
  band,
  ChollaError,
  cholesky,
  choleskyAsync,
  convert,
  dense,
  gallery,
  ldl,
  ldlAsync,
  solve,
  solveAsync,
} from '../src/index.ts'
import { folderWithPackages, runNode } from './installed.ts'

const DTYPES = ['float32', 'float64', 'complex64', 'complex128'] as const
const ones = (n: number) => new Float64Array(n).fill(1)
const withoutStats = ({ stats, ...rest }) => rest
const rejection = (promise: Promise<unknown>) => promise.then(() => expect.unreachable()).catch((error) => error)

/** Large typed arrays are slow to compare entry by entry. */
const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)

function expectSameFactor(got, wanted, a) {
  const b = randomDense(a.dtype, a.rows, 5)
  const traits = (F) => [F.permutation, F.logDet(), F.rcond(), F.inertia, F.stats.nnzL, F.stats.kernels]
  expect(traits(got)).toEqual(traits(wanted))
  expect(bytes(got.solve(b).data).equals(bytes(wanted.solve(b).data))).toBe(true)
  got.refactor(a)
  expect(bytes(got.solve(b).data).equals(bytes(wanted.solve(b).data))).toBe(true)
}

describe.each(DTYPES)('in %s, a twin gives the bits of the synchronous call', (dtype) => {
  const full = randomDefinite(dtype, 40, 1, 3)
  const definite = randomSparseDefinite(dtype, 300, 4)
  const saddle = saddlePoint(dtype, { unknowns: 120, constraints: 50 })

  test('solve', async () => {
    for (const a of [full, definite, saddle, randomDense(dtype, 30, 30), randomDense(dtype, 30, 12)]) {
      const b = randomDense(dtype, a.rows, 2)
      expect(withoutStats(await solveAsync(a, b))).toEqual(withoutStats(solve(a, b)))
    }
  })

  test('cholesky, in every format', async () => {
    const stored = (['packed', 'rfp', 'hybrid', 'band'] as const).map((format) => convert(full, format))
    for (const a of [full, definite, ...stored]) expectSameFactor(await choleskyAsync(a), cholesky(a), a)
  })

  test('ldl', async () => {
    for (const a of [full, saddle]) expectSameFactor(await ldlAsync(a), ldl(a), a)
  })
})

test.each([1, 2])('factors too large to clone come back whole from %i threads', async (threads) => {
  const [full, grid] = [randomDefinite('float64', 600), gallery('laplace3d:18')]
  const data = Float64Array.from({ length: 41 * 30_000 }, (_, k) => (k % 41 === 0 ? 100 : 1))
  const banded = band({ rows: 30_000, bandwidth: 40, data })
  for (const a of [full, grid, banded]) expectSameFactor(await choleskyAsync(a, { threads }), cholesky(a), a)
  for (const a of [full, grid]) expectSameFactor(await ldlAsync(a, { threads }), ldl(a), a)
})

test('small factors, which share a slab in the worker, stay apart', async () => {
  const factors = [await choleskyAsync(dense([[4]])), await choleskyAsync(dense([[16]]))]
  expect(factors.map((F) => F.solve([16])[0])).toEqual([4, 1])
})

test('options reach the worker, and progress comes back in order', async () => {
  const a = gallery('laplace2d:30')
  const phases: string[] = []
  const { ordering, stats } = await solveAsync(a, Array.from(ones(900)), {
    analysis: analyze(a, { ordering: 'rcm' }),
    kernels: 'reference',
    onProgress: ({ phase }) => phases.push(phase),
  })
  expect([ordering, stats.kernels, [...new Set(phases)]]).toEqual(['rcm', 'reference', ['factor', 'solve']])
})

test('the arguments stay as they were, and a small one may be reused at once', async () => {
  const a = randomDefinite('float64', 600)
  const before = cloneDense(a)
  const b = ones(600)
  const pending = [solveAsync(a, b), solveAsync(a, b.fill(0))]
  const [first, second] = await Promise.all(pending)
  expect([first.x, second.x]).toEqual([solve(a, ones(600)).x, new Float64Array(600)])
  expect(bytes(a.data).equals(bytes(before.data))).toBe(true)
})

test('many calls at once, some aborted, each get their own answer', async () => {
  const calls = Array.from({ length: 24 }, (_, k) => {
    const a = gallery(`laplace2d:${5 + k}`)
    const controller = new AbortController()
    const pending = solveAsync(a, ones(a.rows), { threads: 1 + (k % 2), signal: controller.signal })
    if (k % 5 === 4) controller.abort()
    return pending.then(({ x }) => x).catch(({ code }) => code)
  })
  const wanted = calls.map((_, k) =>
    k % 5 === 4 ? 'ABORTED' : solve(gallery(`laplace2d:${5 + k}`), ones((5 + k) ** 2)).x,
  )
  expect(await Promise.all(calls)).toEqual(wanted)
})

describe('failures', () => {
  const a = gallery('laplace2d:40')
  const indefinite = dense([
    [1, 2],
    [2, 1],
  ])

  test.each([
    [cholesky, choleskyAsync, [indefinite]],
    [ldl, ldlAsync, [undefined]],
    [cholesky, choleskyAsync, [a, { ordering: 'best' }]],
    [cholesky, choleskyAsync, [a, { maxFactorBytes: 1000 }]],
    [ldl, ldlAsync, [a, Object.create({ maxFactorBytes: 1000 })]],
    [solve, solveAsync, [a, [1, 2]]],
    [solve, solveAsync, [a, [...ones(1599), '1']]],
    [solve, solveAsync, [a, ones(1600).fill(Number.NaN)]],
    [solve, solveAsync, [a, ones(1600), { threads: 0 }]],
  ])('case %# rejects with the error that its twin throws', async (direct, twin, args) => {
    const { code, message, index } = errorOf(() => direct(...args))
    const error = await rejection(twin(...args))
    expect(error).toBeInstanceOf(ChollaError)
    expect([error.code, error.message, error.index]).toEqual([code, message, index])
  })

  test.each([
    [{ singal: 1 }, /no option 'singal'/],
    [{ signal: new AbortController() }, /signal must be an AbortSignal/],
    [{ ordering: () => 1 }, /options.ordering must be plain data/],
    [{ createWorker: 'worker.js' }, /createWorker must be a function/],
    [{ kernels: { name: 'mine', create: () => ({}) } }, /must name their module/],
  ])('%o is refused', async (options, message) => {
    await expect(choleskyAsync(a, options)).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    })
  })

  test.each(['order', 'factor'])('an abort in the %s phase rejects, and the next call works', async (when) => {
    const controller = new AbortController()
    let late = 0
    const onProgress = ({ phase }) =>
      controller.signal.aborted ? late++ : phase === when && controller.abort('enough')
    const error = await rejection(choleskyAsync(gallery('laplace3d:24'), { signal: controller.signal, onProgress }))
    expect(error).toMatchObject({ name: 'ChollaError', code: 'ABORTED', cause: 'enough' })
    expect((await solveAsync(a, ones(1600))).x).toEqual(solve(a, ones(1600)).x)
    expect(late).toBe(0)
  })

  test('an error from onProgress ends the call and reaches the caller', async () => {
    const mine = new RangeError('mine')
    const onProgress = () => {
      throw mine
    }
    expect(await rejection(ldlAsync(a, { onProgress }))).toBe(mine)
  })
})

describe('in a process of its own', () => {
  const folder = folderWithPackages()
  const run = (body: string) => {
    const script = `
      import { Worker } from 'node:worker_threads'
      import { cholesky, choleskyAsync, gallery, solveAsync } from 'cholla'
      process.on('warning', console.log)
      const A = gallery('brick3d:12')
      ${body}`
    return runNode(folder, '--input-type=module', '--eval', script).trim()
  }

  test('a pending call keeps it alive, uses threads, prints nothing, and lets it exit', () => {
    const body = `
      const { signal } = new AbortController()
      await Promise.all(Array.from({ length: 12 }, () => choleskyAsync(gallery('laplace2d:3'), { signal })))
      while ((await choleskyAsync(A, { threads: 2 })).stats.threads < 2);
      console.log('done')`
    expect(run(body)).toBe('done')
  })

  test("calls from the user's own workers run side by side", () => {
    const body = `
      const code = \`import('cholla').then(async ({ choleskyAsync, gallery }) =>
        require('node:worker_threads').parentPort.postMessage((await choleskyAsync(gallery('brick3d:12'))).logDet()))\`
      const ask = () => new Promise((resolve) => new Worker(code, { eval: true, execArgv: [] }).once('message', resolve))
      console.log((await Promise.all([ask(), ask()])).map((logDet) => logDet === cholesky(A).logDet()))`
    expect(run(body)).toBe('[ true, true ]')
  })

  test('createWorker serves synchronous and async calls, and a bad one does no lasting harm', () => {
    const body = `
      const codeOf = async (call) => { try { await call() } catch (error) { return error.code } }
      const missing = () => new Worker('./missing.js', { execArgv: [] })
      const codes = [
        await codeOf(() => cholesky(A, { threads: 2, createWorker: () => {} })),
        await codeOf(() => choleskyAsync(A, { createWorker: missing })),
      ]
      let started = 0
      const createWorker = () => (started++, new Worker(new URL(import.meta.resolve('cholla/worker')), { execArgv: [] }))
      const F = cholesky(A, { threads: 2, createWorker })
      while (F.stats.threads < 2) F.refactor(A)
      while ((await choleskyAsync(A, { threads: 2, createWorker })).stats.threads < 2);
      console.log(codes.join(), started)`
    expect(run(body)).toBe('INVALID_ARGUMENT,BACKEND_UNAVAILABLE 3')
  })

  test('a worker of another version is refused, and one that dies rejects its call', () => {
    const body = `
      const { readFileSync } = await import('node:fs')
      const text = readFileSync(new URL(import.meta.resolve('cholla/worker')), 'utf8')
      let worker
      const from = (script) => () => (worker = new Worker(script, { eval: true, execArgv: [] }))
      const onProgress = () => worker.terminate()
      await choleskyAsync(gallery('brick3d:20'), { threads: 1, createWorker: from(text), onProgress }).catch((error) => console.log(error.code))
      const stale = from(text.replace(/version="[^"]+"/, 'version="0.0.0-old"'))
      await choleskyAsync(A, { createWorker: stale }).catch((error) => console.log(/0.0.0-old/.test(error.message)))
      console.log((await choleskyAsync(A)).logDet() === cholesky(A).logDet())`
    expect(run(body)).toBe('ABORTED\ntrue\ntrue')
  })
})
