/** The script of a helper thread. Between runs it sleeps in its event loop. */
import { ChollaError } from '@cholla/core'
import type { Invitation, Message } from './messages.ts'
import type { Program } from './program.ts'
import { addBallast, promptCollection } from './shared-memory.ts'
import { ABSENT, PREPARING, SharedRun, WORKING } from './shared-run.ts'
import { logged } from './trace.ts'

/** After this long without a run, a helper lets go of the memory of its last jobs. Within a loop it never gets there. */
const IDLE_MILLISECONDS = 1000

/** In the order of arrival. Each stays text until a run needs it. */
const programs: (string | Program)[] = []
let received: Int32Array
let idleTimer: ReturnType<typeof setTimeout> | undefined

function receive(message: Message): void {
  if (message === null) return
  if ('received' in message) received = message.received
  Atomics.add(received, 0, message.weight)
  if ('seat' in message) void accept(message)
}

async function accept({ memory, seat, program, job, fresh }: Invitation): Promise<void> {
  const number = typeof program === 'string' ? programs.push(program) - 1 : program
  const run = new SharedRun(memory)
  try {
    if (run.isStopped()) return
    run.setPresence(seat, PREPARING)
    const runTask = await load(number)(job)
    // Marked before `work` looks whether the run has stopped: either the caller sees the mark, or we see the stop.
    run.setPresence(seat, WORKING)
    run.work(logged(runTask, memory.log, seat + 1))
  } catch (error) {
    run.fail(error)
  } finally {
    run.setPresence(seat, ABSENT)
    // Ballast starts a collection, which is better had after the work than before it.
    fresh.forEach(addBallast)
    clearTimeout(idleTimer)
    idleTimer = setTimeout(promptCollection, IDLE_MILLISECONDS)
  }
}

function load(number: number): Program {
  const known = programs[number]
  if (typeof known === 'function') return known
  const script: { exports: { default?: Program } } = { exports: {} }
  new Function('module', 'exports', known)(script, script.exports)
  const program = script.exports.default
  if (typeof program !== 'function') {
    throw new ChollaError('INVALID_ARGUMENT', 'helpers.program must have a function as its default export')
  }
  programs[number] = program
  return program
}

const nodeThreads = globalThis.process?.getBuiltinModule?.('node:worker_threads')
if (nodeThreads) nodeThreads.workerData.on('message', receive)
else addEventListener('message', ({ data }) => receive(data))
