/** When `'auto'` tries nested dissection after minimum degree. Times are in operations of a factorization. */
import type { Graph } from '@cholla/ordering/internal'

/** What a dissection takes for each vertex and neighbour, at the rate of the WebAssembly kernels. */
const COST_PER_ENTRY = 6000

/** What it takes besides, to warm up its code and to count its fill. */
const FIXED_COST = 5e8

/** The part of the operations that it saves where the factor is heavy: half in 2D, and two thirds in 3D. */
const SAVED_SHARE = 0.5

/**
 * The saving counts this many times. Patterns are often factored again, and a smaller factor is also quicker to touch
 * for the first time and to solve with.
 */
const USES = 4

/** `flops` are those of the factorization under minimum degree. The choice is the same on every machine. */
export function isWorthDissecting({ n, start }: Graph, flops: number): boolean {
  return USES * SAVED_SHARE * flops > FIXED_COST + COST_PER_ENTRY * (n + start[n])
}
