/** What only a whole process can show. */
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { bundledTextForEsbuild, SOURCE_CONDITION } from '../../../tooling/build/bundled-text.ts'

const PRELUDE = `
  import { GraphBuilder, runGraph } from '@cholla/scheduler'
  import { isShared, sharedArray, startHelpers } from '@cholla/scheduler/internal'
  const nodeThreads = process.getBuiltinModule('node:worker_threads')
  const workers = []
  const { Worker } = nodeThreads
  nodeThreads.Worker = class extends Worker { constructor(...args) { super(...args); workers.push(this) } }
  function independent(count) {
    const builder = new GraphBuilder()
    while (count--) builder.add(1)
    return builder.finish()
  }
  /** Two tasks. The caller stays in its own, doing \`meanwhile\`, until a helper has started \`body\` as the other. */
  function withHelper(body, meanwhile = () => {}) {
    const job = sharedArray(Int32Array, 2)
    const program = 'exports.default = (job) => () => { Atomics.store(job, 0, 1); Atomics.notify(job, 0);' + body + '}'
    const run = () => { Atomics.wait(job, 0, 0, 30000); meanwhile(job) }
    try {
      return runGraph(independent(2), { run, helpers: { program, job }, threads: 2 }).threads
    } catch (error) {
      return error.code
    }
  }
`

async function bundle(source: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    write: false,
    format: 'esm',
    conditions: [SOURCE_CONDITION],
    plugins: [bundledTextForEsbuild],
  })
  return outputFiles[0].text
}

/** Runs `source` as a module in a new Node, which must end by itself and print no warning, and returns its output. */
async function outputOf(source: string, flags: string[] = []): Promise<string> {
  const options = { input: await bundle(source), encoding: 'utf8', timeout: 60_000 } as const
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, '--input-type=module'], options)
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  return stdout.trim()
}

test('a script that used helpers, or only started them, ends by itself', async () => {
  expect(await outputOf(`${PRELUDE} console.log(withHelper('')); startHelpers(4); console.log(workers.length)`)).toBe(
    '2\n3',
  )
})

const COUNT_ALONE = `
  let count = 0
  const runWith = (options) => runGraph(independent(10), { run: () => count++, ...options }).threads
  const helpers = { program: '', job: null }
`

test('one thread starts no worker and shares no memory', async () => {
  const script = `${PRELUDE} ${COUNT_ALONE}
    globalThis.SharedArrayBuffer = function () { throw new Error('Shared') }
    console.log(runWith({ helpers, threads: 1 }), runWith({ threads: 4 }), count, workers.length)`
  expect(await outputOf(script)).toBe('1 1 20 0')
})

test.each([
  ['there is no shared memory', 'delete globalThis.SharedArrayBuffer', false],
  ['workers are refused', 'nodeThreads.Worker = class { constructor() { throw new Error() } }', true],
  ['workers crash at the start', `nodeThreads.Worker = function (_, o) { return new Worker('throw 1', o) }`, true],
])('the caller does all the work when %s', async (_, sabotage, shared) => {
  const script = `${PRELUDE} ${COUNT_ALONE} ${sabotage}
    for (let k = 0; k < 5; k++) {
      runWith({ helpers, threads: 3 })
      await new Promise((resolve) => setTimeout(resolve, 30))
    }
    console.log(count, workers.length, isShared(sharedArray(Int32Array, 1)))`
  expect(await outputOf(script)).toBe(`50 0 ${shared}`)
})

test('a helper that runs out of memory or is terminated ends the run, and is replaced', async () => {
  const script = `${PRELUDE}
    console.log(withHelper('for (let list; ; ) list = { list }'))
    console.log(withHelper('for (;;);', () => workers.at(-1).terminate()))
    console.log(withHelper(''))
    await workers.at(-1).terminate()
    console.log(withHelper(''), workers.length)`
  expect(await outputOf(script, ['--max-old-space-size=32', '--max-semi-space-size=1'])).toBe(
    'ABORTED\nABORTED\n2\n2 4',
  )
})

test("a helper terminated in the scheduler's own steps never hangs the caller", async () => {
  const script = `${PRELUDE}
    const graph = independent(400000)
    const outcomes = new Set()
    for (let round = 0; round < 6; round++) {
      const job = sharedArray(Int32Array, 1)
      const program = 'exports.default = (job) => () => { if (!job[0]) { job[0] = 1; Atomics.notify(job, 0) } }'
      let tasks = 0
      const run = () => {
        if (tasks++ === 0) Atomics.wait(job, 0, 0, 30000)
        if (tasks === 100) workers.at(-1).terminate()
      }
      try {
        runGraph(graph, { run, helpers: { program, job }, threads: 2 })
        outcomes.add('finished')
      } catch (error) {
        outcomes.add(error.code)
      }
    }
    outcomes.delete('finished')
    console.log([...outcomes].join(), withHelper(''))`
  expect(await outputOf(script)).toBe('ABORTED 2')
})

test("runs work inside a user's worker", async () => {
  const script = `${PRELUDE} nodeThreads.parentPort.postMessage(withHelper(''))`
  const host = `const { Worker } = process.getBuiltinModule('node:worker_threads')
    new Worker(new URL('data:text/javascript,' + encodeURIComponent(${JSON.stringify(await bundle(script))})), { execArgv: [] })
      .on('message', console.log)`
  expect(await outputOf(host)).toBe('2')
})

test('dropped jobs are freed although the caller never yields', async () => {
  const script = `${PRELUDE}
    for (let k = 0; k < 40; k++) {
      const job = { nested: [sharedArray(Uint8Array, 30e6).fill(1)], joined: sharedArray(Int32Array, 1) }
      const program = 'exports.default = ({ joined }) => () => { joined[0] = 1; Atomics.notify(joined, 0) }'
      const run = () => Atomics.wait(job.joined, 0, 0, 30000)
      runGraph(independent(2), { run, helpers: { program, job }, threads: 2 })
    }
    console.log(process.resourceUsage().maxRSS / 1024)`
  expect(Number(await outputOf(script))).toBeLessThan(800)
})

test('jobs do not pile up for a helper that is busy', async () => {
  const script = `${PRELUDE}
    withHelper('Atomics.wait(job, 1, 0)', (words) => {
      for (let k = 0; k < 40; k++) {
        const job = sharedArray(Uint8Array, 30e6).fill(1)
        runGraph(independent(2), { run() {}, helpers: { program: '', job }, threads: 2 })
      }
      words[1] = 1
      Atomics.notify(words, 1)
    })
    console.log(process.resourceUsage().maxRSS / 1024)`
  expect(Number(await outputOf(script))).toBeLessThan(800)
})

test('the example in the README runs', async () => {
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8')
  expect(await outputOf(readme.split('```js')[1].split('```')[0])).toBe('333833500')
})
