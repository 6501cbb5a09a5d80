import { amd } from '@cholla/ordering'
import { orderingRunner } from '../contenders/ordering.ts'
import { type Findings, geometricMean, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { timed } from '../harness/timing.ts'
import { AMD, amdContender } from '../peers/orderings.ts'
import { matrixSet } from '../problems/matrices.ts'

const COLUMNS = {
  matrix: 'Matrix',
  n: 'n',
  fill: 'Entries of L\nCholla',
  peerFill: 'Entries of L\namd_order',
  fillRatio: 'Cholla over\nfillAmd',
  time: 'ms\nCholla',
  peerTime: 'ms\namd_order',
  timeRatio: 'Time\nratio',
}

export const ordering: Suite = {
  name: 'ordering',
  summary: 'fill and time of approximate minimum degree beside amd_order',
  peers: [AMD],
  async run(bench: Bench): Promise<Findings> {
    const set = matrixSet(bench.settings, { groups: ['spd', 'indefinite'] })
    const { rows, figure } = await bench.survey(set, async (a, { name, reference }) => {
      const { ours, peer } = await bench.race(name, {
        ours: { name: 'Cholla', start: () => orderingRunner(a, async () => timed(() => amd(a))) },
        ...(bench.has(AMD) && { peer: amdContender(a) }),
      })
      const [fill, peerFill] = [ours, peer].map((side) => side && Number(side.facts.fill))
      const [time, peerTime] = [ours?.times.order, peer?.times.order]
      const [fillRatio, timeRatio] = [ratio(fill, reference?.fillAmd), ratio(time?.best, peerTime?.best)]
      return { n: a.rows, fill, peerFill, fillRatio, time, peerTime, timeRatio }
    })
    return {
      tables: [table('Approximate minimum degree', COLUMNS, rows)],
      figures: [
        figure("Fill over the corpus's fillAmd, geometric mean", geometricMean, (row) => row.fillRatio, {
          atMost: 1.03,
        }),
        figure('Fill over amd_order, geometric mean', geometricMean, (row) => ratio(row.fill, row.peerFill)),
        figure('Time over amd_order, geometric mean', geometricMean, (row) => row.timeRatio, { atMost: 3 }),
      ],
    }
  },
}
