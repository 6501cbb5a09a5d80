/** How free the async calls leave the event loop, how soon an abort ends them, and what they cost. */
import { ChollaError } from '@cholla/core'
import { isGalleryName } from '@cholla/sparse'
import type { Browser } from 'playwright-core'
import type { Host } from '../async/hosts.ts'
import { CALLS, type Problem } from '../async/trials.ts'
import { launchChromium } from '../browser/chromium.ts'
import {
  type Figure,
  type Findings,
  figure,
  geometricMean,
  joined,
  largest,
  onThreads,
  type Target,
  table,
} from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'

const STANDARD: readonly Problem[] = ['laplace2d:1000', 'laplace3d:50', 4000]
const QUICK: readonly Problem[] = ['laplace3d:22']

const STALL_TARGET: Target = { atMost: 50 }
const ABORT_TARGET: Target = { atMost: 200 }

/** Besides the first call. Each round takes minutes. */
const MOST_ROUNDS = 2

/** Early and late in each phase. */
const MOMENTS = [0.1, 0.6]

const STALL_COLUMNS = {
  problem: 'Problem',
  call: 'Call',
  first: 'Stall,\nfirst call',
  later: 'Stall,\nlater calls',
  blocked: 'Stall,\nsynchronous',
  firstTime: 'Time,\nfirst call',
  time: 'Time,\nbest',
  ratio: 'Over\nsynchronous',
}

const ABORT_COLUMNS = {
  problem: 'Problem',
  phase: 'Phase',
  aborts: 'Aborts',
  rejected: 'Until\nrejected',
  stopped: 'Until\nidle',
  next: 'Next call',
}

export const asyncSuite: Suite = {
  name: 'async',
  summary: 'stalls and aborts of the async calls, in Node and Chromium; it runs only when named',
  peers: [],
  reads: ['sizes'],
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    // Loaded only here, since it holds a page's script.
    const { NODE, chromiumHosts } = await import('../async/hosts.ts')
    const problems = problemsOf(bench)
    const parts = [await measure(bench, NODE, problems)]
    const browser = await chromiumOrNote(bench)
    try {
      for (const host of browser ? chromiumHosts(browser) : []) parts.push(await measure(bench, host, problems))
    } finally {
      await browser?.close()
    }
    return joined(parts)
  },
}

function problemsOf({ settings: { quick, matrices, sizes, without = [] }, notes }: Bench): readonly Problem[] {
  const files = matrices?.filter((name) => !isGalleryName(name)) ?? []
  if (files.length > 0)
    notes.push(`Left out, since this suite takes only gallery names and --sizes: ${files.join(', ')}`)
  const given = (matrices || sizes) && [...(matrices ?? []), ...(sizes ?? [])]
  const leftOut: Problem[] = [...files, ...without]
  return (given ?? (quick ? QUICK : STANDARD)).filter((problem) => !leftOut.includes(problem))
}

async function chromiumOrNote({ notes }: Bench): Promise<Browser | undefined> {
  try {
    const browser = await launchChromium()
    notes.push(`The browser is Chromium ${browser.version()}`)
    return browser
  } catch (error) {
    if (!(error instanceof ChollaError)) throw error
    notes.push(`The browser is left out. ${error.message}`)
    return undefined
  }
}

async function measure(bench: Bench, host: Host, problems: readonly Problem[]): Promise<Findings> {
  const failures = bench.rejected.length
  const stalls = await stallRows(bench, host, problems)
  const aborts = await abortRows(bench, host, problems)
  const incomplete = bench.rejected.length > failures ? 'incomplete: a trial failed' : undefined
  const caveat = String(problems) === String(STANDARD) ? incomplete : 'not the standard problems'
  const over = (name: string, values: number[], target?: Target, combine = largest): Figure =>
    figure(`${host.name}: ${name}`, values.length > 0 ? combine(values) : null, target, caveat)
  return {
    tables: [
      table(`${host.name}: the longest stall of the event loop, ms`, STALL_COLUMNS, stalls),
      table(`${host.name}: the longest wait after an abort of solveAsync, ms`, ABORT_COLUMNS, aborts),
    ],
    figures: [
      over(
        'longest stall, ms',
        stalls.flatMap(({ first, later }) => [first, later]),
        STALL_TARGET,
      ),
      over(
        'abort to rejection, ms',
        aborts.map(({ rejected }) => rejected),
        ABORT_TARGET,
      ),
      over(
        'abort to an idle process, ms',
        aborts.map(({ stopped }) => stopped),
        ABORT_TARGET,
      ),
      over(
        'async time over synchronous, mean',
        stalls.map(({ ratio }) => ratio),
        undefined,
        geometricMean,
      ),
    ],
  }
}

/** The columns `Text` hold words, and the others numbers. */
type Row<Columns, Text> = { [Key in keyof Columns]: Key extends Text ? string : number }
type StallRow = Row<typeof STALL_COLUMNS, 'problem' | 'call'>
type AbortRow = Row<typeof ABORT_COLUMNS, 'problem' | 'phase' | 'next'>

async function stallRows(bench: Bench, host: Host, problems: readonly Problem[]): Promise<StallRow[]> {
  const rounds = 1 + Math.min(bench.settings.repeats, bench.settings.quick ? 1 : MOST_ROUNDS)
  const best = (runs: { milliseconds: number }[]): number => Math.min(...runs.map(({ milliseconds }) => milliseconds))
  const rows: StallRow[] = []
  for (const problem of problems) {
    for (const call of CALLS) {
      const label = `${host.name}, ${nameOf(problem)}, ${call}`
      const found = await bench.attempt(label, () => host.stalls({ problem, call, rounds }))
      if (!found) continue
      const [first, ...later] = found.async
      rows.push({
        problem: nameOf(problem),
        call,
        first: first.stall,
        later: largest(later.map(({ stall }) => stall)),
        blocked: Math.min(...found.sync.map(({ stall }) => stall)),
        firstTime: first.milliseconds,
        time: best(found.async),
        ratio: best(found.async) / best(found.sync),
      })
    }
  }
  return rows
}

async function abortRows(bench: Bench, host: Host, problems: readonly Problem[]): Promise<AbortRow[]> {
  const moments = bench.settings.quick ? MOMENTS.slice(0, 1) : MOMENTS
  const rows: AbortRow[] = []
  for (const problem of problems) {
    const label = `${host.name}, ${nameOf(problem)}, aborts`
    const { aborts = [] } = (await bench.attempt(label, () => host.aborts({ problem, moments }))) ?? {}
    for (const phase of new Set(aborts.map((abort) => abort.phase))) {
      const within = aborts.filter((abort) => abort.phase === phase)
      rows.push({
        problem: nameOf(problem),
        phase,
        aborts: within.length,
        rejected: largest(within.map(({ rejected }) => rejected)),
        stopped: largest(within.map(({ stopped }) => stopped)),
        next: `right, on ${onThreads(Math.min(...within.map(({ nextThreads }) => nextThreads)))}`,
      })
    }
  }
  return rows
}

function nameOf(problem: Problem): string {
  return typeof problem === 'number' ? `dense, n = ${problem}` : problem
}
