/** The life of a helper thread. Between runs it sleeps in its event loop. */

import { ChollaError } from '@cholla/core'
import { addBallast, collectWhenIdle } from '../memory/ballast.ts'
import { unwrap } from '../memory/wrap.ts'
import type { Program } from '../run/program.ts'
import { ABSENT, PREPARING, SharedRun, WORKING } from '../run/shared-run.ts'
import { stoppable } from '../run/stop.ts'
import { logged } from '../run/trace.ts'
import type { Invitation, Message } from './messages.ts'
import { checkVersion } from './version.ts'

/** The programs that are part of a worker's script, by name. */
export type Programs = Readonly<Record<string, (job: never) => ReturnType<Program>>>

/** In the order of arrival. Each stays text until a run needs it. */
const texts: (string | Program)[] = []

export function helpOver(port: InstanceType<typeof MessagePort>, programs: Programs): void {
  let received: Int32Array
  port.onmessage = ({ data: message }: MessageEvent<Message>) => {
    if (message === null) return
    if ('received' in message) received = message.received
    Atomics.add(received, 0, message.weight)
    if ('seat' in message) void accept(message, programs)
  }
}

async function accept({ memory, seat, program, job: wrapped, fresh }: Invitation, programs: Programs): Promise<void> {
  const known = typeof program === 'string' ? texts.push(program) - 1 : program
  const run = new SharedRun(memory)
  try {
    if (run.isStopped()) return
    run.setPresence(seat, PREPARING)
    if (typeof known === 'object') checkVersion(known.version)
    const job = unwrap(wrapped)
    const runTask = await (typeof known === 'object' ? programs[known.name](job as never) : compiled(known)?.(job))
    if (!runTask) return
    // Marked before `work` looks whether the run has stopped: either the caller sees the mark, or we see the stop.
    run.setPresence(seat, WORKING)
    run.work(logged(stoppable(runTask), memory.log, seat + 1))
  } catch (error) {
    run.fail(error)
  } finally {
    run.setPresence(seat, ABSENT)
    // Ballast starts a collection, which is better had after the work than before it.
    fresh.forEach(addBallast)
    collectWhenIdle()
  }
}

/** Undefined where a content security policy forbids code from text. The run then goes on without this helper. */
function compiled(number: number): Program | undefined {
  const known = texts[number]
  if (typeof known === 'function') return known
  const script: { exports: { default?: Program } } = { exports: {} }
  try {
    new Function('module', 'exports', known)(script, script.exports)
  } catch (error) {
    if (error instanceof EvalError) return undefined
    throw error
  }
  const program = script.exports.default
  if (typeof program !== 'function') {
    throw new ChollaError('INVALID_ARGUMENT', 'helpers.program must have a function as its default export')
  }
  texts[number] = program
  return program
}
