/** No rank may fail alone, or the others would wait for it for ever. So every step that can fail ends in a vote. */
import { inspect } from 'node:util'
import { crc32 } from 'node:zlib'
import { ChollaError, type ErrorCode } from '@cholla/core'
import type { Group, Transfer } from './binding/communicator.ts'

/** What a rank brings to a vote: a failure, or the call that it takes itself to be in. */
type Ballot = { readonly failure: Failure } | { readonly call: string }

interface Failure {
  readonly code: ErrorCode
  readonly message: string
  readonly index?: number
}

const LEAVING = 'the end of its program'

/**
 * Runs the local part of a call on every rank. If it fails on any, or `describe` gives different texts, every rank throws
 * the same error.
 */
export function agreed<T>(group: Group, action: () => T, describe: (result: T) => string): T {
  let [result, ballot]: [T | undefined, Ballot] = [undefined, { call: '' }]
  try {
    result = action()
    ballot = { call: describe(result) }
  } catch (error) {
    ballot = { failure: failureOf(error, group.rank) }
  }
  const failure = new Vote(group, ballot).outcome()
  if (failure) throw new ChollaError(failure.code, failure.message, { index: failure.index })
  return result as T
}

/** A rank that has finished answers the votes in all its groups, until the others have finished too. */
export function awaitTheOthers(groups: readonly Group[]): void {
  const leave = (group: Group): Vote => new Vote(group, { call: LEAVING })
  for (let open = groups.map(leave); open.length > 0; ) {
    open = open.flatMap((vote) => (!vote.transfer.test() ? [vote] : vote.outcome() ? [leave(vote.group)] : []))
  }
}

/** A short stand-in for numbers that must be the same on all ranks. */
export function digestOf(data: ArrayBufferView): string {
  return crc32(new Uint8Array(data.buffer, data.byteOffset, data.byteLength)).toString(16)
}

function failureOf(error: unknown, rank: number): Failure {
  if (!(error instanceof ChollaError))
    return { code: 'INVALID_ARGUMENT', message: `On rank ${rank}: ${error instanceof Error ? error : inspect(error)}` }
  const { code, message, index } = error
  return { code, message: code === 'NOT_POSITIVE_DEFINITE' ? message : `On rank ${rank}: ${message}`, index }
}

class Vote {
  readonly transfer: Transfer
  readonly #least: Float64Array

  constructor(
    readonly group: Group,
    private readonly ballot: Ballot,
  ) {
    // Later pivots fail because an earlier one has, so the earliest is the one to report. Any other failure goes before it.
    const priority = 'failure' in ballot ? ((ballot.failure.index ?? -1) + 1) * group.size + group.rank : Infinity
    const digest = 'call' in ballot ? crc32(ballot.call) : 0
    this.#least = Float64Array.of(priority, digest, -digest)
    this.transfer = group.startAllReduce(this.#least, 'min')
    group.votes++
  }

  outcome(): Failure | undefined {
    const { group, ballot } = this
    this.transfer.wait()
    const [priority, leastDigest, mostDigest] = this.#least
    if (priority < Infinity) return (shared(group, ballot, priority % group.size) as { failure: Failure }).failure
    return leastDigest === -mostDigest ? undefined : disagreement(group, (ballot as { call: string }).call)
  }
}

function disagreement(group: Group, call: string): Failure {
  const first = shared(group, call, 0)
  const other = Int32Array.of(call === first ? group.size : group.rank)
  group.allReduce(other, 'min')
  const message = `The ranks disagree: rank 0 is at ${first}, but rank ${other[0]} is at ${shared(group, call, other[0])}`
  return {
    code: 'INVALID_ARGUMENT',
    message: `${message}. Every rank must make the same calls, with the same arguments`,
  }
}

/** The plain data that `root` gives. */
export function shared<T>(group: Group, value: T, root: number): T {
  const own = new TextEncoder().encode(JSON.stringify(value ?? null))
  const length = Int32Array.of(own.length)
  group.broadcast(length, root)
  const text = group.rank === root ? own : new Uint8Array(length[0])
  group.broadcast(text, root)
  return JSON.parse(new TextDecoder().decode(text))
}
