/** The measurements of the async calls. The same code runs in a new Node process and in a new page. */
import type { Matrix, Values } from '@cholla/core'
import type * as Cholla from 'cholla'
import { definiteMatrix } from '../problems/dense.ts'
import { checkSolution, type System, systemFor } from '../problems/system.ts'
import { type CpuClock, sleep, type Watched, watched, whenIdle } from './clocks.ts'

/** What differs between Node and a page. */
export interface Realm {
  readonly cholla: typeof Cholla
  readonly cpuClock: CpuClock
}

export const CALLS = ['solve', 'cholesky', 'ldl'] as const
export type Call = (typeof CALLS)[number]

/** The order of a dense matrix, or a gallery name. */
export type Problem = number | string

/** Large enough to ask for helpers. On a busy machine it may still end before a new one is up. */
const FOLLOW_UP: Problem = 'laplace3d:24'

function systemOf({ cholla }: Realm, problem: Problem): System {
  return systemFor<Matrix>(typeof problem === 'number' ? definiteMatrix('float64', problem) : cholla.gallery(problem))
}

export interface StallTrial {
  readonly problem: Problem
  readonly call: Call
  readonly rounds: number
}

/** The first of the async calls is the first use of the library. */
export type Stalls = Record<'async' | 'sync', Omit<Watched<unknown>, 'result'>[]>

/** Makes the async call and its synchronous twin in turns. */
export async function stalls(realm: Realm, { problem, call, rounds }: StallTrial): Promise<Stalls> {
  const { cholla, cpuClock } = realm
  const system = systemOf(realm, problem)
  const { a, b } = system
  type Answer = { x: Values } | { solve(b: Values): Values }
  const twins: Record<Call, Record<keyof Stalls, () => Answer | Promise<Answer>>> = {
    solve: { async: () => cholla.solveAsync(a, b), sync: () => cholla.solve(a, b) },
    cholesky: { async: () => cholla.choleskyAsync(a), sync: () => cholla.cholesky(a) },
    ldl: { async: () => cholla.ldlAsync(a), sync: () => cholla.ldl(a) },
  }
  const found: Stalls = { async: [], sync: [] }
  for (let round = 0; round < rounds; round++) {
    for (const twin of ['async', 'sync'] as const) {
      await whenIdle(cpuClock)
      const { result, ...times } = await watched(twins[call][twin])
      checkSolution(system, 'x' in result ? result.x : result.solve(b))
      found[twin].push(times)
    }
  }
  return found
}

/** `'start'` lasts from the call to its first report. */
type Phase = 'start' | Cholla.Progress['phase']

export interface AbortTrial {
  readonly problem: Problem
  /** When to abort in each phase, as fractions of its length. */
  readonly moments: readonly number[]
}

export interface Abort {
  /** The last that was reported before the abort. */
  readonly phase: Phase
  /** Milliseconds from the abort to the rejection, and to the process falling idle. */
  readonly rejected: number
  readonly stopped: number
  /** The threads that worked on the next call. */
  readonly nextThreads: number
}

/** Aborts `solveAsync` in each of its phases. It throws unless a checked solve succeeds after every abort. */
export async function aborts(realm: Realm, { problem, moments }: AbortTrial): Promise<{ aborts: Abort[] }> {
  const system = systemOf(realm, problem)
  const followUp = systemOf(realm, FOLLOW_UP)
  const found: Abort[] = []
  for (const [phase, length] of await phaseLengths(realm, system)) {
    for (const moment of moments) {
      const abort = await abortIn(realm, system, phase, moment * length)
      if (!abort) continue
      const { x, stats } = await realm.cholla.solveAsync(followUp.a, followUp.b)
      checkSolution(followUp, x)
      found.push({ ...abort, nextThreads: stats.threads })
    }
  }
  return { aborts: found }
}

async function phaseLengths({ cholla }: Realm, system: System): Promise<[Phase, number][]> {
  const starts = new Map<Phase, number>([['start', performance.now()]])
  const { x } = await cholla.solveAsync(system.a, system.b, {
    onProgress: ({ phase }) => starts.has(phase) || starts.set(phase, performance.now()),
  })
  const ends = [...starts.values(), performance.now()].slice(1)
  checkSolution(system, x)
  return [...starts].map(([phase, start], k) => [phase, ends[k] - start])
}

/** Undefined if the call was over before its moment came. */
async function abortIn(
  { cholla, cpuClock }: Realm,
  { a, b }: System,
  target: Phase,
  delay: number,
): Promise<Omit<Abort, 'nextThreads'> | undefined> {
  await whenIdle(cpuClock)
  const controller = new AbortController()
  let phase: Phase = 'start'
  let reach = (): void => {}
  const reached = new Promise<void>((resolve) => {
    reach = resolve
  })
  const onProgress: Cholla.ProgressListener = (progress) => {
    phase = progress.phase
    if (phase === target) reach()
  }
  const pending = cholla.solveAsync(a, b, { signal: controller.signal, onProgress })
  if (target === 'start') reach()
  if (await Promise.race([pending, reached.then(() => sleep(delay))])) return undefined

  const start = performance.now()
  controller.abort()
  const error = await pending.then(
    () => undefined,
    (reason) => reason,
  )
  const rejected = performance.now() - start
  if (error?.code !== 'ABORTED') throw new Error(`an abort in the phase '${phase}' gave ${error ?? 'a result'}`)
  return { phase, rejected, stopped: (await whenIdle(cpuClock)) - start }
}

export const TRIALS: { stalls: typeof stalls; aborts: typeof aborts } = { stalls, aborts }
