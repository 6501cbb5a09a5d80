/** Library calls in this process, which may take anything from a microsecond to many seconds. */
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { timed } from '../harness/timing.ts'

/** A batch of calls lasts at least this long, so that the clock's own cost does not matter. */
const BATCH_MILLISECONDS = 20

export interface Call<Result> {
  run(): Result
  /** Throws if the result is wrong. */
  check(result: Result): void
  /** For a library whose results are freed by hand. */
  release?(result: Result): void
}

/** Gives the time of one call as the phase `call`. `prepare` is not timed: it makes the library's own matrix type. */
export function callContender<Result>(name: string, prepare: () => Call<Result> | Promise<Call<Result>>): Contender {
  return {
    name,
    async start(): Promise<Runner> {
      const call = await prepare()
      let calls = 1
      let result: Result | undefined
      const batch = (): Result => {
        let count = calls
        do {
          if (result !== undefined) call.release?.(result)
          result = call.run()
        } while (--count > 0)
        return result
      }
      const trial = (): Trial => {
        const { result: last, milliseconds } = timed(batch)
        if (milliseconds >= BATCH_MILLISECONDS) {
          return { times: { call: milliseconds / calls }, check: () => call.check(last) }
        }
        calls *= 2
        return trial()
      }
      return { first: { ...trial(), times: {} }, repeat: trial }
    },
  }
}
