import { ChollaError } from '@cholla/core'
import { checkChoice, checkCount, invalidArgument } from '@cholla/core/internal'
import type { Implementation, Library, Word } from './library.ts'

export type Reducible = Int32Array | Float32Array | Float64Array
export type Reduction = 'sum' | 'min' | 'max'

/** A transfer that has begun. Its array must be left alone until it is done. */
export interface Transfer {
  /** Lets it make progress, and tells whether it is done. */
  test(): boolean
  wait(): void
}

/**
 * A group of ranks. Every call blocks, works in place on a typed array of any length, and must be matched on the other
 * ranks by one with an array of the same length.
 */
export interface Communicator {
  readonly rank: number
  readonly size: number
  readonly implementation: Implementation
  send(data: ArrayBufferView, to: number, tag?: number): void
  receive(data: ArrayBufferView, from: number, tag?: number): void
  broadcast(data: ArrayBufferView, root?: number): void
  startBroadcast(data: ArrayBufferView, root?: number): Transfer
  /** Combines the arrays of all ranks into that of `root`. */
  reduce(data: Reducible, reduction: Reduction, root?: number): void
  allReduce(data: Reducible, reduction: Reduction): void
  barrier(): void
  /** The ranks that give the same `group`, in their order. */
  split(group: number): Communicator
  /** The calls that this rank has made so far in any group of several ranks, and their bytes. */
  traffic(): { messages: number; bytes: number }
}

/** MPI counts in 32 bits, so a longer message goes in pieces of this many bytes. */
const PIECE_BYTES = 2 ** 30

/** The status of neither library is longer. */
const STATUS = new Uint8Array(64)

const traffic = { messages: 0, bytes: 0 }

/** MPI holds only their addresses. */
const inFlight = new Set<ArrayBufferView>()

/** The solvers' copy of every group that this rank is in. */
export const innerGroups: Group[] = []

export class Group implements Communicator {
  /** The votes that it has held. All its ranks count alike, so the count can name what a vote has made. */
  votes = 0
  readonly rank: number
  readonly size: number
  readonly implementation: Implementation
  /** The same ranks again, for the solvers, whose messages must not meet the caller's. Absent in that copy itself. */
  readonly inner: Group | undefined

  constructor(
    private readonly library: Library,
    private readonly handle: Word,
    isInner = false,
  ) {
    this.rank = Number(library.result('MPI_Comm_rank', handle))
    this.size = Number(library.result('MPI_Comm_size', handle))
    this.implementation = library.implementation
    this.inner = isInner ? undefined : new Group(library, library.result('MPI_Comm_dup', handle), true)
    if (this.inner) innerGroups.push(this.inner)
  }

  send(data: ArrayBufferView, to: number, tag = 0): void {
    this.#checkPartner('to', to, tag)
    for (const piece of this.#pieces(data)) this.library.call('MPI_Send', ...piece, to, tag, this.handle)
  }

  receive(data: ArrayBufferView, from: number, tag = 0): void {
    const { library } = this
    this.#checkPartner('from', from, tag)
    for (const piece of this.#pieces(data)) {
      library.call('MPI_Recv', ...piece, from, tag, this.handle, library.addressOf(STATUS))
      const bytes = Number(library.result('MPI_Get_count', library.addressOf(STATUS), library.constants.byte))
      if (bytes !== piece[1])
        throw new ChollaError('INVALID_ARGUMENT', `Rank ${from} sent ${bytes} bytes where ${piece[1]} were expected`)
    }
  }

  broadcast(data: ArrayBufferView, root = 0): void {
    this.#checkRank('root', root)
    for (const piece of this.#pieces(data)) this.library.call('MPI_Bcast', ...piece, root, this.handle)
  }

  startBroadcast(data: ArrayBufferView, root = 0): Transfer {
    this.#checkRank('root', root)
    return this.#start(
      data,
      'MPI_Ibcast',
      this.#pieces(data).map((piece) => [...piece, root]),
    )
  }

  startAllReduce(data: Reducible, reduction: Reduction): Transfer {
    const { inPlace } = this.library.constants
    return this.#start(
      data,
      'MPI_Iallreduce',
      this.#reduced(data, reduction).map((piece) => [inPlace, ...piece]),
    )
  }

  #start(data: ArrayBufferView, name: string, calls: Word[][]): Transfer {
    const { library } = this
    const requests = calls.map((words) => BigUint64Array.of(library.result(name, ...words, this.handle)))
    const flag = new Int32Array(1)
    inFlight.add(data)
    return {
      test(): boolean {
        const isDone = requests.every((request) => {
          library.call('MPI_Test', library.addressOf(request), library.addressOf(flag), library.addressOf(STATUS))
          return flag[0] !== 0
        })
        if (isDone) inFlight.delete(data)
        return isDone
      },
      wait(): void {
        for (const request of requests) library.call('MPI_Wait', library.addressOf(request), library.addressOf(STATUS))
        inFlight.delete(data)
      },
    }
  }

  reduce(data: Reducible, reduction: Reduction, root = 0): void {
    this.#checkRank('root', root)
    for (const [address, ...rest] of this.#reduced(data, reduction)) {
      const buffers = this.rank === root ? [this.library.constants.inPlace, address] : [address, 0]
      this.library.call('MPI_Reduce', ...buffers, ...rest, root, this.handle)
    }
  }

  allReduce(data: Reducible, reduction: Reduction): void {
    for (const piece of this.#reduced(data, reduction))
      this.library.call('MPI_Allreduce', this.library.constants.inPlace, ...piece, this.handle)
  }

  barrier(): void {
    this.library.call('MPI_Barrier', this.handle)
  }

  split(group: number): Group {
    checkCount('group', group)
    return new Group(this.library, this.library.result('MPI_Comm_split', this.handle, group, this.rank), !this.inner)
  }

  traffic(): { messages: number; bytes: number } {
    return { ...traffic }
  }

  /** The address, count and type of each piece. An empty array is one piece. */
  #pieces(data: ArrayBufferView): [address: bigint, count: number, type: Word][] {
    if (!ArrayBuffer.isView(data)) throw invalidArgument('data', 'a typed array', data)
    const start = this.library.addressOf(data)
    const count = Math.max(1, Math.ceil(data.byteLength / PIECE_BYTES))
    if (this.size > 1) {
      traffic.messages += count
      traffic.bytes += data.byteLength
    }
    return Array.from({ length: count }, (_, k) => [
      start + BigInt(k * PIECE_BYTES),
      Math.min(PIECE_BYTES, data.byteLength - k * PIECE_BYTES),
      this.library.constants.byte,
    ])
  }

  #reduced(data: Reducible, reduction: Reduction): Word[][] {
    checkChoice('reduction', reduction, ['sum', 'min', 'max'])
    const type =
      data instanceof Float64Array
        ? 'float64'
        : data instanceof Float32Array
          ? 'float32'
          : data instanceof Int32Array
            ? 'int32'
            : undefined
    if (!type) throw invalidArgument('data', 'an Int32Array, Float32Array or Float64Array', data)
    const { constants } = this.library
    return this.#pieces(data).map(([address, bytes]) => [
      address,
      bytes / data.BYTES_PER_ELEMENT,
      constants[type],
      constants[reduction],
    ])
  }

  #checkRank(name: string, rank: number): void {
    if (!(Number.isInteger(rank) && rank >= 0 && rank < this.size))
      throw invalidArgument(name, `a rank from 0 to ${this.size - 1}`, rank)
  }

  #checkPartner(name: string, rank: number, tag: number): void {
    this.#checkRank(name, rank)
    checkCount('tag', tag)
    if (rank === this.rank) throw invalidArgument(name, 'another rank than this one, which would wait for itself', rank)
  }
}
