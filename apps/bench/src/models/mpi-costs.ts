/** What `distributedCholesky` sends and computes in float64, by formula. The last section of docs/mpi.md explains them. */
import { largest, sum } from '../harness/results.ts'
import type { Shape } from '../problems/distributed.ts'

/** As `traffic()` counts: the calls of one rank, whether they send or receive, and their bytes. */
export interface Traffic {
  readonly messages: number
  readonly bytes: number
}

/** The longest path through a factorization. */
export interface Cost {
  readonly flops: number
  /** The messages that follow each other, and the bytes that pass through one link. */
  readonly hops: number
  readonly bytes: number
}

/** The library's default block size, and the panels after which it votes on failure. A vote is three numbers. */
const [TILE, PANELS_PER_VOTE, VOTE_BYTES] = [256, 32, 24]
const BYTES = Float64Array.BYTES_PER_ELEMENT

const range = (length: number): number[] => Array.from({ length }, (_, k) => k)

/** For each rank, on the default grid. A band must have two bandwidths of rows for each. */
export function predictedTraffic({ order, bandwidth }: Shape, ranks: number, tile: number = TILE): Traffic[] {
  return range(ranks).map((rank) => {
    if (ranks === 1) return { messages: 0, bytes: 0 }
    return bandwidth === undefined ? denseTraffic(order, tile, ranks, rank) : bandTraffic(bandwidth, ranks, rank)
  })
}

export function busiest(traffic: readonly Traffic[]): Traffic {
  return {
    messages: largest(traffic.map(({ messages }) => messages)),
    bytes: largest(traffic.map(({ bytes }) => bytes)),
  }
}

export function serialFlops({ order, bandwidth }: Shape): number {
  return bandwidth === undefined ? order ** 3 / 3 : order * bandwidth ** 2
}

/**
 * For a square number of ranks. Each step waits for its fullest rank, which has s tiles of the panel and s (s + 1) / 2 to
 * update. A broadcast takes log₂ of its ranks in hops, and moves its bytes twice. Look-ahead gets no credit.
 */
export function denseCost(order: number, ranks: number): Cost {
  const side = Math.sqrt(ranks)
  const shares = range(Math.ceil(order / TILE)).map((below) => Math.ceil(below / side))
  const { messages, bytes } = busiest(predictedTraffic({ order }, ranks))
  return {
    flops: TILE ** 3 * sum(shares.map((s) => 1 / 3 + s + s * (s + 1))),
    hops: messages * Math.ceil(Math.log2(side)),
    bytes: 2 * bytes,
  }
}

/**
 * A row of the spike takes a solve of 2 b² and a Hermitian product of b². A level of the cyclic reduction takes a factorization, two
 * solves and three products of blocks.
 */
export function bandCost(shape: Required<Shape>, ranks: number, hasSpike: boolean): Cost {
  const { messages, bytes } = busiest(predictedTraffic(shape, ranks))
  const levels = Math.ceil(Math.log2(ranks))
  const flops = ((hasSpike ? 4 : 1) * serialFlops(shape)) / ranks + levels * (1 / 3 + 2 + 6) * shape.bandwidth ** 3
  return { flops, hops: messages, bytes }
}

function denseTraffic(order: number, tile: number, ranks: number, rank: number): Traffic {
  const rows = largest(range(Math.floor(Math.sqrt(ranks)) + 1).filter((divisor) => ranks % divisor === 0))
  const cols = ranks / rows
  const [row, col, count] = [Math.floor(rank / cols), rank % cols, Math.ceil(order / tile)]
  const votes = 2 + Math.floor(count / PANELS_PER_VOTE)
  // The norm of A takes a reduction and a broadcast of its column sums.
  let [messages, entries] = [2, 2 * order]
  // The rows below tile k that fall to this rank's row of the grid and to its column, and the ranks that send the latter.
  let [inRow, inColumn] = [0, 0]
  const senders = new Set<number>()
  for (let k = count - 1; k >= 0; k--) {
    const size = Math.min(tile, order - k * tile)
    const holdsPanel = Number(k % cols === col)
    messages += 1 + (rows > 1 ? holdsPanel + senders.size : 0)
    entries += size * (inRow + (rows > 1 ? holdsPanel * size + inColumn : 0))
    if (k % rows === row) inRow += size
    inColumn += holdsPanel * size
    if (holdsPanel) senders.add(k % rows)
  }
  return { messages: messages + votes, bytes: BYTES * entries + VOTE_BYTES * votes }
}

/** Every message but the three votes is a square block. Every rank but the last has a separator. */
function bandTraffic(bandwidth: number, ranks: number, rank: number): Traffic {
  const separators = (at: number): number => Number(at >= 0 && at < ranks - 1)
  let blocks = separators(rank - 1) + separators(rank)
  if (separators(rank)) {
    let stride = 1
    for (; (rank + 1) % (2 * stride) === 0; stride *= 2) blocks += 3 + separators(rank + stride)
    blocks += separators(rank - stride) + 3 * separators(rank + stride)
  }
  return { messages: blocks + 3, bytes: BYTES * blocks * bandwidth ** 2 + 3 * VOTE_BYTES }
}
