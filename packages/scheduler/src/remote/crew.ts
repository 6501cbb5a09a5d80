/** A worker that leads calls, one at a time, and the helpers that it has asked for. They end together. */

import { ChollaError } from '@cholla/core'
import { addBallast } from '../memory/ballast.ts'
import { buffersIn, isSharedBuffer } from '../memory/shared-memory.ts'
import { unwrap, wrap } from '../memory/wrap.ts'
import type { Hiring } from '../pool/line.ts'
import { type Spawned, spawn, type WorkerSource } from '../pool/spawn.ts'
import { VERSION } from '../pool/version.ts'
import { errorFrom } from '../run/failure.ts'
import { newStopFlag, raise, type StopFlag } from '../run/stop.ts'
import { type Order, type Reply, transferable } from './messages.ts'

interface Pending {
  resolve(result: unknown): void
  reject(error: unknown): void
  onReport(report: unknown): void
}

export class Crew {
  readonly #source: WorkerSource
  readonly #leader: Spawned
  readonly #helpers: Spawned[] = []
  readonly #stop: StopFlag
  #pending: Pending | undefined
  #hasReplied = false
  #isDisbanded = false

  constructor(source: WorkerSource) {
    this.#source = source
    this.#stop = newStopFlag(typeof source === 'string')
    try {
      this.#leader = spawn(source, {
        onMessage: (reply) => this.#receive(reply as Reply),
        onEnd: (cause) => this.disband(this.#hasReplied ? leaderDied(cause) : cannotStart(source, cause)),
      })
    } catch (cause) {
      throw cause instanceof ChollaError ? cause : cannotStart(source, cause)
    }
  }

  get isDisbanded(): boolean {
    return this.#isDisbanded
  }

  /** The large arrays of `request` move to the leader. An error from `onReport` ends the call. */
  call(request: unknown, onReport: Pending['onReport']): Promise<unknown> {
    const call: Order = { request: wrap(request), version: VERSION, stop: this.#stop }
    return new Promise((resolve, reject) => {
      this.#leader.post(call, transferable(call))
      this.#pending = { resolve, reject, onReport }
      this.#leader.keepAlive(true)
    })
  }

  /** Ends all the workers, and fails the call that is under way with `error`. */
  disband(error: unknown): void {
    if (this.#isDisbanded) return
    this.#isDisbanded = true
    raise(this.#stop)
    this.#finish()?.reject(error)
    for (const worker of [this.#leader, ...this.#helpers]) worker.terminate()
  }

  #receive(reply: Reply): void {
    if (this.#isDisbanded) return
    this.#hasReplied = true
    try {
      if ('port' in reply) this.#hire(reply)
      else if ('report' in reply) this.#pending?.onReport(reply.report)
      else if ('failure' in reply) this.#fail(errorFrom(reply.failure))
      else {
        buffersIn(reply).filter(isSharedBuffer).forEach(addBallast)
        this.#finish()?.resolve(unwrap(reply.result))
      }
    } catch (error) {
      this.disband(error)
    }
  }

  /** A leader of the wrong version, or one that could not load a module, would fail again. */
  #fail(error: Error): void {
    if (error instanceof ChollaError && error.code === 'BACKEND_UNAVAILABLE') this.disband(error)
    else this.#finish()?.reject(error)
  }

  /** The leader goes on without a helper that does not come. */
  #hire(hiring: Hiring): void {
    try {
      const helper = spawn(this.#source, { onEnd: () => {} })
      this.#helpers.push(helper)
      helper.post({ ...hiring, stop: this.#stop } satisfies Order, [hiring.port])
    } catch {
      hiring.port.close()
    }
  }

  #finish(): Pending | undefined {
    const pending = this.#pending
    this.#pending = undefined
    this.#leader.keepAlive(false)
    return pending
  }
}

function cannotStart(source: WorkerSource, cause: unknown): ChollaError {
  const advice =
    typeof source === 'string'
      ? 'Under a content security policy, pass createWorker. Where there are no workers, use the synchronous call'
      : 'createWorker must return a new Worker that runs cholla/worker'
  return new ChollaError('BACKEND_UNAVAILABLE', `A worker could not start (${cause}). ${advice}`, { cause })
}

function leaderDied(cause: unknown): ChollaError {
  const message = `The worker died during the computation (${cause}). It may have run out of memory`
  return new ChollaError('ABORTED', message, { cause })
}
