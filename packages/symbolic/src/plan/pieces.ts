/** Cuts a tree, numbered in postorder, into ranges of nodes that are each worth one task. */

/** Ranges that wait for others are merged only up to this part of the limit, since merging delays their free parts. */
const DEPENDENT_SHARE = 1 / 2

/** Consecutive nodes that stay together: whole subtrees, which wait for nothing, or else nodes nearer the root. */
interface Piece {
  readonly first: number
  readonly cost: number
  readonly isFree: boolean
}

/** The first node of each range. A range of several nodes costs at most `limit`, so a node of infinite cost is alone. */
export function cutTree(parent: Int32Array, cost: Float64Array, limit: number): number[] {
  const subtreeCost = cost.slice()
  for (let f = 0; f < cost.length; f++) if (parent[f] >= 0) subtreeCost[parent[f]] += subtreeCost[f]
  const pieces: Piece[] = []
  for (let f = 0, first = 0; f < cost.length; f++) {
    if (parent[f] >= 0 && subtreeCost[parent[f]] <= limit) continue
    const isFree = subtreeCost[f] <= limit
    append(pieces, { first, cost: isFree ? subtreeCost[f] : cost[f], isFree }, limit)
    first = f + 1
  }
  return pieces.map(({ first }) => first)
}

function append(pieces: Piece[], piece: Piece, limit: number): void {
  const last = pieces.at(-1)
  const joint = last && { first: last.first, cost: last.cost + piece.cost, isFree: last.isFree && piece.isFree }
  if (joint && joint.cost <= (joint.isFree ? limit : limit * DEPENDENT_SHARE)) pieces[pieces.length - 1] = joint
  else pieces.push(piece)
}
