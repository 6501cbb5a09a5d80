import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { build as esbuild } from 'esbuild'
import { createServer, build as viteBuild } from 'vite'
import { afterAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchChromium } from '../../../../tooling/browser/chromium.ts'
import { runNode } from '../installed.ts'
import { ISOLATED, project, serve } from './site.ts'

const html = (script: string) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`

const app = (specifier: string, extra = '') => `
  import * as cholla from '${specifier}'
  import * as scenario from './scenario.js'
  ${extra}
  Object.assign(globalThis, { cholla, scenario })`

const folder = project({
  'index.html': html('./main.js'),
  'main.js': app('cholla'),
  'plain.html': html('./plain.js'),
  'plain.js': app('./node_modules/cholla/dist/standalone.js'),
  'esbuild/index.html': html('./main.js'),
  'strict.html': html('./strict.js'),
  'strict.js': app(
    'cholla',
    `globalThis.createWorker = () => new Worker(new URL('./cholla-worker.js', import.meta.url), { type: 'module' })`,
  ),
  'cholla-worker.js': `import 'cholla/worker'`,
  'own-worker.js': `${app('./node_modules/cholla/dist/standalone.js')}; postMessage(await scenario.solveAll(cholla, 2))`,
  'in-node.js': `${app('cholla')}; scenario.solveAll(cholla, 2).then((outcomes) => console.log(JSON.stringify(outcomes)))`,
})

const inNode = JSON.parse(runNode(folder, 'in-node.js'))
const onThreads = (threads: number) =>
  Object.fromEntries(Object.entries(inNode).map(([name, { bits }]) => [name, { bits, threads, kernels: 'simd' }]))

const browser = await launchChromium()
afterAll(() => browser.close())

/** A page whose script has run. Anything in its console fails the test, unless `mayComplain`. */
async function open(url: string, mayComplain = false) {
  const page = await browser.newPage()
  const complaints: string[] = []
  page.on('pageerror', (error) => complaints.push(String(error)))
  page.on('console', (message) => {
    const isAbortNotice = message.location().url.startsWith('blob:') && /ERR_FILE_NOT_FOUND/.test(message.text())
    if (message.type() !== 'debug' && !isAbortNotice && !mayComplain) complaints.push(message.text())
  })
  onTestFinished(async () => {
    await page.close()
    expect(complaints).toEqual([])
  })
  await page.goto(url)
  await expect.poll(() => page.evaluate("'cholla' in globalThis"), { timeout: 30_000 }).toBe(true)
  return page
}

const buildWithVite = (page: string, outDir: string) =>
  viteBuild({
    root: folder,
    configFile: false,
    logLevel: 'error',
    build: { outDir, rollupOptions: { input: join(folder, page) } },
  })

/** Each gives the address of the app. */
const WAYS: Record<string, (headers: Record<string, string>) => Promise<string>> = {
  "Vite's dev server": async (headers) => {
    const settings = { headers, host: '127.0.0.1', port: 0 }
    const server = await createServer({ root: folder, configFile: false, logLevel: 'error', server: settings })
    onTestFinished(() => server.close())
    return (await server.listen()).resolvedUrls.local[0]
  },
  "Vite's build": async (headers) => {
    await buildWithVite('index.html', 'vite')
    return `${await serve(join(folder, 'vite'), headers)}/index.html`
  },
  esbuild: async (headers) => {
    await esbuild({ entryPoints: [join(folder, 'main.js')], bundle: true, outfile: join(folder, 'esbuild/main.js') })
    return `${await serve(join(folder, 'esbuild'), headers)}/index.html`
  },
  'a plain module script': async (headers) => `${await serve(folder, headers)}/plain.html`,
}

test('Node, the reference, works on two threads', () => expect(inNode).toEqual(onThreads(2)))

describe.each(Object.keys(WAYS))('with %s', (way) => {
  test.each([
    ['isolated', ISOLATED, 2],
    ['not isolated', {}, 1],
  ])('a page that is %s gives the bits of Node, and survives an abort', async (_, headers, threads) => {
    const page = await open(await WAYS[way](headers))
    expect(await page.evaluate(`scenario.solveAll(cholla, ${threads})`)).toEqual(onThreads(threads))
    expect(await page.evaluate('scenario.abortAndGoOn(cholla)')).toEqual(['ABORTED', 0.5])
  })
})

test("calls from two of the page's own workers run side by side", async () => {
  const page = await open(`${await serve(folder, ISOLATED)}/plain.html`)
  const ask = `new Promise((resolve, reject) => Object.assign(new Worker('own-worker.js', { type: 'module' }), {
    onmessage: ({ data }) => resolve(data), onerror: ({ message }) => reject(new Error(message)) }))`
  expect(await page.evaluate(`Promise.all([${ask}, ${ask}])`)).toEqual([onThreads(2), onThreads(2)])
})

describe('under a strict content security policy', () => {
  const under = (policy: string) => ({ ...ISOLATED, 'Content-Security-Policy': `img-src data:; ${policy}` })
  const STRICT = under("default-src 'none'; script-src 'self' 'wasm-unsafe-eval'")
  const SYNCHRONOUS = `(async () => {
    const A = cholla.gallery('laplace3d:20'), outcomes = new Set()
    for (let k = 0; k < 8; k++, await new Promise((resolve) => setTimeout(resolve, 50))) {
      const { stats, backwardError } = cholla.solve(A, new Float64Array(A.rows).fill(1), { threads: 2 })
      outcomes.add([stats.threads, backwardError < 1e-15].join())
    }
    return [...outcomes]
  })()`

  test('createWorker gives threads, with a worker that Vite has built', async () => {
    await buildWithVite('strict.html', 'strict')
    const page = await open(`${await serve(join(folder, 'strict'), STRICT)}/strict.html`)
    expect(await page.evaluate('scenario.solveAll(cholla, 2, { createWorker })')).toEqual(onThreads(2))
    expect(await page.evaluate('scenario.abortAndGoOn(cholla, { createWorker })')).toEqual(['ABORTED', 0.5])
  })

  test('without createWorker, a synchronous call works alone and an async one says what to do', async () => {
    cpSync(join(folder, 'node_modules/cholla/dist/worker.js'), join(folder, 'copied.js'))
    const page = await open(`${await serve(folder, STRICT)}/plain.html`, true)
    expect(await page.evaluate(SYNCHRONOUS)).toEqual(['1,true'])
    const refusal = 'cholla.solveAsync(cholla.dense([[4]]), [2]).catch(({ code, message }) => code + message)'
    expect(await page.evaluate(refusal)).toMatch(/^BACKEND_UNAVAILABLE.*pass createWorker/)
    const withFactory = "scenario.solveAll(cholla, 2, { createWorker: () => new Worker('copied.js') })"
    expect(await page.evaluate(withFactory)).toEqual(onThreads(2))
  })

  test('workers that may start but not compile text do not fail a call', async () => {
    const policy = under("script-src 'self' 'wasm-unsafe-eval'; worker-src blob:")
    const page = await open(`${await serve(folder, policy)}/plain.html`, true)
    expect(await page.evaluate(SYNCHRONOUS)).toEqual(['1,true'])
  })
})

test.each(['esm', 'cjs'] as const)('a Node program that esbuild bundles as %s keeps its threads', async (format) => {
  const outfile = join(folder, 'node', format === 'esm' ? 'program.mjs' : 'program.cjs')
  await esbuild({
    entryPoints: [join(folder, 'in-node.js')],
    bundle: true,
    platform: 'node',
    minify: true,
    format,
    outfile,
  })
  expect(JSON.parse(runNode(folder, outfile))).toEqual(onThreads(2))
})
