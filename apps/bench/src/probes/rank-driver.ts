/** A rank of Cholla behind the commands of `drivers/scalapack.c`. Only public calls are timed. */
import type { KernelChoice } from '@cholla/kernels'
import type { Communicator, DistributedBand, DistributedDense } from '@cholla/mpi'
import { decoded, encoded, entriesOf, rightHandSide } from '../problems/distributed.ts'
import { type Reply, receive, serve } from './frames.ts'
import { releaseMemory } from './memory.ts'

type Mpi = typeof import('@cholla/mpi')

export interface RankSettings {
  readonly isNative: boolean
}

const STEPS = ['load', 'run', 'solution', 'traffic', 'end'] as const
type Step = (typeof STEPS)[number]

/** Between two looks for a command. */
const PAUSE_MILLISECONDS = 12

/** `@cholla/mpi` is optional, so nothing imports it until it is needed. */
export function importMpi(): Promise<Mpi> {
  return import('@cholla/mpi').catch((cause) => {
    throw new Error('@cholla/mpi did not load. Install it beside @cholla/bench', { cause })
  })
}

/** Rank 0 takes the commands, and passes them on. */
export async function serveRank({ isNative }: RankSettings): Promise<void> {
  const mpi = await importMpi()
  const kernels = isNative ? (await import('@cholla/kernels-native')).nativeKernels() : 'simd'
  const ranks = mpi.world()
  const rank = new Rank(mpi, ranks, kernels)
  if (ranks.rank > 0) {
    for (let step = relayed(ranks); step !== 'end'; step = relayed(ranks)) await rank[step]()
    return
  }
  process.prependListener('exit', (code) => code === 0 && relayed(ranks, 'end'))
  const together = (step: Exclude<Step, 'end'>) => (): Reply | Promise<Reply> => {
    relayed(ranks, step)
    return rank[step]()
  }
  return serve({
    version: () => `Cholla on ${ranks.implementation}`,
    load: together('load'),
    run: together('run'),
    solution: together('solution'),
    traffic: together('traffic'),
  })
}

/** The step that rank 0 names. The others sleep until then, since MPI would spin while another side is timed. */
function relayed(ranks: Communicator, step: Step = 'end'): Step {
  const [message, never] = [Int32Array.of(STEPS.indexOf(step)), new Int32Array(new SharedArrayBuffer(4))]
  const transfer = ranks.startBroadcast(message)
  while (!transfer.test()) Atomics.wait(never, 0, 0, PAUSE_MILLISECONDS)
  return STEPS[message[0]]
}

class Rank {
  #a: DistributedDense<'float64'> | DistributedBand<'float64'> | undefined
  /** This rank's rows of the last solution, from `start` on. */
  #x: { start: number; values: Float64Array } = { start: 0, values: new Float64Array() }
  /** The messages and bytes of the last factorization. */
  #traffic = [0, 0]

  constructor(
    private readonly mpi: Mpi,
    private readonly ranks: Communicator,
    private readonly kernels: KernelChoice,
  ) {}

  /** Gives the most that a rank holds, and the most by which one's resident memory grew. */
  async load(): Promise<Reply> {
    const { mpi, ranks } = this
    const message = ranks.rank === 0 ? new Int32Array(receive()) : encoded({ order: 0 })
    ranks.broadcast(message)
    const { order, bandwidth, ...layout } = decoded(message)
    const init = { ...layout, rows: order, entry: entriesOf({ order, bandwidth }) }
    this.#a = undefined
    await releaseMemory()
    const before = process.memoryUsage.rss()
    this.#a =
      bandwidth === undefined ? mpi.distributedDense(ranks, init) : mpi.distributedBand(ranks, { ...init, bandwidth })
    const most = Float64Array.of(this.#a.localBytes, process.memoryUsage.rss() - before)
    ranks.allReduce(most, 'max')
    return { localBytes: most[0], residentBytes: most[1] }
  }

  /** As in pdpbtrs, each rank of a band passes and gets only its own rows. */
  run(): Reply {
    const { mpi, kernels } = this
    const a = this.#loaded()
    const b = rightHandSide({ order: a.rows, bandwidth: 'bandwidth' in a ? a.bandwidth : undefined })
    globalThis.gc?.() // Or the last factor would be freed during the timing.
    if (a.format === 'distributed-dense') {
      const factor = this.#measured(() => mpi.distributedCholesky(a, { kernels }))
      const solve = this.#measured(() => factor.result.solve(b))
      return this.#kept(factor, solve, 0)
    }
    const { start, end } = a.localRows
    const factor = this.#measured(() => mpi.distributedCholesky(a, { kernels }))
    const solve = this.#measured(() => factor.result.solveLocal(b.subarray(start, end)))
    return this.#kept(factor, solve, start)
  }

  solution(): Reply {
    const { rows: order, format } = this.#loaded()
    const x = new Float64Array(order)
    x.set(this.#x.values, this.#x.start)
    if (format === 'distributed-band') this.ranks.allReduce(x, 'sum')
    return x
  }

  /** Two numbers for each rank. */
  traffic(): Reply {
    const all = new Float64Array(2 * this.ranks.size)
    all.set(this.#traffic, 2 * this.ranks.rank)
    this.ranks.allReduce(all, 'sum')
    return all
  }

  #measured<T>(action: () => T): Measured<T> {
    const { ranks } = this
    ranks.barrier()
    const [before, start] = [ranks.traffic(), performance.now()]
    const result = action()
    ranks.barrier()
    const [milliseconds, { messages, bytes }] = [performance.now() - start, ranks.traffic()]
    return { result, milliseconds, traffic: [messages - before.messages, bytes - before.bytes] }
  }

  #kept(factor: Measured<unknown>, solve: Measured<Float64Array>, start: number): Reply {
    this.#x = { start, values: solve.result }
    this.#traffic = factor.traffic
    return { factor: factor.milliseconds, solve: solve.milliseconds }
  }

  #loaded(): DistributedDense<'float64'> | DistributedBand<'float64'> {
    if (!this.#a) throw new Error('there is no matrix yet')
    return this.#a
  }
}

interface Measured<T> {
  readonly result: T
  readonly milliseconds: number
  readonly traffic: number[]
}
