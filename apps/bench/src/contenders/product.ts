/** Our product kernel on operands that are in the cache already, which bounds what a factorization can reach. */
import { view } from '@cholla/core/internal'
import { kernelSet } from '@cholla/kernels'
import { TIMES_ADJOINT } from '@cholla/kernels/internal'
import type { Contender, Runner, Trial } from '../harness/race.ts'
import { timed } from '../harness/timing.ts'

/** About a tile. Its columns spread over the cache, and most tile shapes of a micro-kernel divide it. */
const ORDER = 240

/** Gives the time of `flops` operations as the phase `refactor`. The entries are small integers, so sums are exact. */
export function productContender(flops: number): Contender {
  const products = Math.ceil(flops / (2 * ORDER ** 3))
  const entry = (row: number, col: number): number => ((row * col + row) % 7) - 3
  const repeat = (): Trial => {
    const kernels = kernelSet('float64')
    const { scratch } = kernels
    const [a, b, c] = [0, 1, 2].map((place) => view('float64', ORDER, ORDER, scratch, place * ORDER ** 2, ORDER))
    for (let k = 0; k < ORDER ** 2; k++) {
      scratch[a.offset + k] = scratch[b.offset + k] = entry(k % ORDER, Math.floor(k / ORDER))
      scratch[c.offset + k] = 0
    }
    const { milliseconds } = timed(() => {
      for (let count = 0; count < products; count++) kernels.gemm(1, a, b, 1, c, TIMES_ADJOINT)
    })
    return {
      times: { refactor: (milliseconds * flops) / (products * 2 * ORDER ** 3) },
      check(): void {
        for (let k = 0; k < ORDER ** 2; k++) {
          let sum = 0
          for (let p = 0; p < ORDER; p++) sum += entry(k % ORDER, p) * entry(Math.floor(k / ORDER), p)
          if (scratch[c.offset + k] !== products * sum) throw new Error(`entry ${k} of the product is wrong`)
        }
      },
    }
  }
  return {
    name: `Cholla's gemm on cached tiles of ${ORDER}, with packing`,
    start: (): Runner => ({ first: { ...repeat(), times: {} }, repeat }),
  }
}
