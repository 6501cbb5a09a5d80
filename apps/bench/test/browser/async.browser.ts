/** The suite `async`, on a small problem. */
import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { sleep, watched, whenIdle } from '../../src/async/clocks.ts'
import type { SuiteReport } from '../../src/harness/run.ts'
import { PROGRAM } from '../../src/locations.ts'

function runSuite(problem: string, environment = {}): SuiteReport {
  const env = { ...process.env, ...environment }
  const args = [PROGRAM, 'async', '--quick', '--json', ...problem.split(' ')]
  return JSON.parse(spawnSync(process.execPath, args, { env, encoding: 'utf8' }).stdout).suites[0]
}

test('a stall is seen, and waiting is not one', async () => {
  const { stall, milliseconds } = await watched(async () => {
    await sleep(500)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100)
  })
  expect(stall).toBeGreaterThan(99)
  expect(stall).toBeLessThan(milliseconds - 200)
})

test('a process is idle from when its processor time stands still', async () => {
  const start = performance.now()
  const idle = await whenIdle(() => Math.min(performance.now() - start, 400))
  expect(idle - start).toBeGreaterThan(399)
  expect(idle).toBeLessThan(performance.now() - 250)
})

test('measures in Node and in Chromium, isolated and not', () => {
  const { rejected, figures, tables } = runSuite('--sizes 600')
  expect(rejected).toEqual([])
  expect(figures).toEqual(Array(12).fill(expect.objectContaining({ value: expect.any(Number), met: null })))
  expect(tables[0].rows.map(({ call }) => call)).toEqual(['solve', 'cholesky', 'ldl'])
  // The phase that an abort lands in depends on the machine's load.
  expect(new Set(tables[5].rows.map(({ next }) => next))).toEqual(new Set(['right, on 1 thread']))
}, 300_000)

test('goes on without a browser, and says why', () => {
  const { rejected, figures, notes } = runSuite('--without laplace3d:22', { CHOLLA_CHROMIUM: `${PROGRAM}.absent` })
  expect(rejected).toEqual([])
  expect(figures.map(({ name }) => name)).toEqual(Array(4).fill(expect.stringMatching(/^Node/)))
  expect(notes).toEqual([expect.stringMatching(/browser is left out.*CHOLLA_CHROMIUM/)])
})
