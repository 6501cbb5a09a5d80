/** The method of every timing: a warm-up, then interleaved repeats, each checked before its time counts. */
import { type Timing, timingOf, waitUntilIdle } from './timing.ts'

export type Facts = Record<string, number | string>

/** One run of a contender. */
export interface Trial {
  /** Milliseconds, by phase. */
  readonly times: Record<string, number>
  readonly facts?: Facts
  /** Throws if the result is wrong. */
  check(): void
}

export interface Runner {
  /** The phases that happen only once. */
  readonly first: Trial
  repeat(): Trial | Promise<Trial>
}

export type Cleanup = () => Promise<void>

export interface Contender {
  readonly name: string
  /** Takes the problem. What it passes to `atEnd` runs after the race, even if it fails. */
  start(atEnd: (cleanup: Cleanup) => void): Runner | Promise<Runner>
}

/** The results of a contender whose every trial was right. */
export interface Standing {
  readonly name: string
  readonly times: Record<string, Timing>
  readonly facts: Facts
}

/** `brief` is for runs so long that they warm themselves up, and `once` for those too long to repeat, or untimed. */
export type Pace = 'full' | 'brief' | 'once'

interface RaceOptions {
  readonly repeats: number
  /** Once a race has lasted this long, `FEWEST_REPEATS` are enough. */
  readonly budgetSeconds?: number
  readonly pace?: Pace
  /** A contender threw or gave a wrong result. It leaves the race, and none of its times count. */
  onRejected(name: string, reason: string): void
  onProgress?(fraction: number): void
}

/** The runs after the one inside `start`. One warm-up lets the engine compile the hot code and the workers come up. */
const PACES: Record<Pace, { warmsUp: boolean; mostRepeats: number }> = {
  full: { warmsUp: true, mostRepeats: Number.POSITIVE_INFINITY },
  brief: { warmsUp: false, mostRepeats: 2 },
  once: { warmsUp: false, mostRepeats: 0 },
}

/** With fewer, one disturbed run leaves too little to go by. */
export const FEWEST_REPEATS = 3

/** Contenders that take this long to start, on average, have warmed themselves up. */
const SELF_WARMING_SECONDS = 2

/** One contender's trials so far. */
class Lane {
  readonly #samples: Record<string, number[]> = {}
  readonly #facts: Facts = {}
  #runner: Runner | undefined

  constructor(readonly contender: Contender) {}

  async advance(isWarmUp: boolean, atEnd: (cleanup: Cleanup) => void): Promise<void> {
    if (this.#runner) this.#accept(await this.#runner.repeat(), !isWarmUp)
    else {
      this.#runner = await this.contender.start(atEnd)
      this.#accept(this.#runner.first, true)
    }
  }

  standing(): Standing {
    const times = Object.entries(this.#samples).map(([phase, samples]) => [phase, timingOf(samples)])
    return { name: this.contender.name, times: Object.fromEntries(times), facts: this.#facts }
  }

  #accept(trial: Trial, counts: boolean): void {
    trial.check()
    if (!counts) return
    Object.assign(this.#facts, trial.facts)
    for (const [phase, time] of Object.entries(trial.times))
      this.#samples[phase] = [...(this.#samples[phase] ?? []), time]
  }
}

/** Runs the contenders in turn, one at a time. Those that are absent or rejected have no standing. */
export async function race<Key extends string>(
  contenders: Partial<Record<Key, Contender>>,
  { repeats, budgetSeconds = Infinity, pace = 'full', onRejected, onProgress }: RaceOptions,
): Promise<Partial<Record<Key, Standing>>> {
  const lanes = new Map<string, Lane>()
  for (const [key, contender] of Object.entries<Contender | undefined>(contenders)) {
    if (contender) lanes.set(key, new Lane(contender))
  }
  const cleanups: Cleanup[] = []
  const round = async (isWarmUp: boolean): Promise<void> => {
    for (const [key, lane] of lanes) {
      await waitUntilIdle()
      await lane
        .advance(isWarmUp, (cleanup) => cleanups.push(cleanup))
        .catch((error) => {
          lanes.delete(key)
          onRejected(lane.contender.name, messageOf(error))
        })
    }
  }
  const start = performance.now()
  const seconds = (): number => (performance.now() - start) / 1000

  await round(true)
  if (PACES[pace].warmsUp && seconds() < SELF_WARMING_SECONDS * lanes.size) await round(true)
  const rounds = Math.min(repeats, PACES[pace].mostRepeats)
  for (let done = 0; done < rounds && (done < FEWEST_REPEATS || seconds() < budgetSeconds); done++) {
    onProgress?.((done + 1) / (rounds + 1))
    await round(false)
  }
  await Promise.all(cleanups.map((cleanup) => cleanup()))
  return Object.fromEntries([...lanes].map(([key, lane]) => [key, lane.standing()])) as Partial<Record<Key, Standing>>
}

/** Whichever is faster in `phase`. Without both there is no answer, as the slower one would flatter the other side. */
export function fasterOf(phase: string, one: Standing | undefined, other: Standing | undefined): Standing | undefined {
  return one && other && (one.times[phase].best <= other.times[phase].best ? one : other)
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
