import { ChollaError } from '@cholla/core'
import type { TaskRunner } from '@cholla/scheduler'
import { isShared } from '@cholla/scheduler/internal'

export const ARRIVED = 0
export const FINISHED = 1
export const IMPORTED = 2

/** Tasks that wait until `size` of them have started, which makes that many threads take one each. */
export interface Meeting {
  words: Int32Array
  size: number
  /** What a helper does after the meeting, or instead of its set-up. */
  act?: keyof typeof acts
  actInSetUp?: boolean
  module?: string
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

const acts = {
  refuse(): void {
    throw new ChollaError('NOT_POSITIVE_DEFINITE', 'Pivot 0 of Lᴴ', { index: 0 })
  },
  crash(): void {
    throw new RangeError('x'.repeat(10_000))
  },
  throwNull(): void {
    throw null
  },
  exit: (): void => process.exit(1),
  linger: (): void => sleep(300),
}

export function meet({ words, size }: Meeting): void {
  if (!isShared(words)) throw new Error('The words are not shared')
  Atomics.add(words, ARRIVED, 1)
  for (const deadline = Date.now() + 30_000; Atomics.load(words, ARRIVED) < size; sleep(1)) {
    if (Date.now() > deadline) throw new Error('The other threads never came')
  }
}

export default async function helper(meeting: Meeting): Promise<TaskRunner> {
  const { words, act, actInSetUp, module } = meeting
  if (module) words[IMPORTED] = (await import(/* @vite-ignore */ module)).default
  if (act && actInSetUp) acts[act]()
  return () => {
    meet(meeting)
    if (act) acts[act]()
    Atomics.add(words, FINISHED, 1)
  }
}
