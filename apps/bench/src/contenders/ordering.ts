import type { SparseMatrix } from '@cholla/core'
import { checkedPermutation } from '@cholla/core/internal'
import { analyze } from 'cholla'
import type { Facts, Runner, Trial } from '../harness/race.ts'
import type { Timed } from '../harness/timing.ts'

type Ordered = Timed<Int32Array> & { readonly facts?: Facts }

/** Runs an ordering, ours or a peer's. The same analysis counts the fill of both. */
export async function orderingRunner(a: SparseMatrix, order: () => Promise<Ordered>): Promise<Runner> {
  const { result: ordering, milliseconds: firstTime, facts } = await order()
  return {
    first: {
      times: { order: firstTime },
      facts: { ...facts, fill: analyze(a, { ordering }).nnzL },
      check: () => checkedPermutation('The ordering', ordering, a.rows),
    },
    async repeat(): Promise<Trial> {
      const { result, milliseconds } = await order()
      return {
        times: { order: milliseconds },
        check(): void {
          if (ordering.some((pivot, k) => pivot !== result[k])) throw new Error('the ordering changed between runs')
        },
      }
    },
  }
}
