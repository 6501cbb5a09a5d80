import type { SparseMatrix } from '@cholla/core'
import { checkedPermutation } from '@cholla/core/internal'
import { amd, colamd, columnCountOrdering, nestedDissection, rcm } from '@cholla/ordering'
import { FACTOR, MOST_GROWTH, repeated } from '../harness/growth.ts'
import type { Contender } from '../harness/race.ts'
import { type Figure, type Findings, figure, largestOfAll, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import type { Timing } from '../harness/timing.ts'
import { matrixOfShape, SHAPES } from '../problems/shapes.ts'

type Order = (a: SparseMatrix) => Int32Array

const ORDERINGS: Record<string, Order> = {
  amd,
  // Workers would help the larger size more than the smaller, and so hide growth.
  nestedDissection: (a) => nestedDissection(a, { threads: 1 }),
  rcm,
  columnCountOrdering,
  colamd,
}

/** Ten times this gives 100,000 components, and keeps the suite under a minute. */
const SMALLER_SIZE = 20_000

const COLUMNS = {
  ordering: 'Ordering',
  shape: 'Pattern',
  n: 'n',
  smaller: 'ms\nat n',
  larger: `ms\nat ${FACTOR} n`,
  growth: 'Time\nratio',
}

interface Row {
  readonly ordering: string
  readonly shape: string
  readonly n: number
  readonly smaller: Timing | undefined
  readonly larger: Timing | undefined
  readonly growth: number | undefined
}

export const growth: Suite = {
  name: 'growth',
  summary: 'how the time of each ordering grows with ten times the unknowns',
  peers: [],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const { sizes } = bench.settings
    const rows: Row[] = []
    for (const n of sizes ?? [SMALLER_SIZE]) {
      for (const shape of Object.keys(SHAPES)) rows.push(...(await measureShape(bench, shape, n)))
    }
    return {
      tables: [table('Ten times the unknowns, on one thread', COLUMNS, rows)],
      figures: Object.keys(ORDERINGS).map((name) => worstGrowth(name, rows, sizes && 'not the standard size')),
    }
  },
}

async function measureShape(bench: Bench, shape: string, n: number): Promise<Row[]> {
  const [small, large] = [n, FACTOR * n].map((size) => matrixOfShape(SHAPES[shape], size))
  const rows: Row[] = []
  for (const [ordering, order] of Object.entries(ORDERINGS)) {
    const contenders = { small: contender(order, small, FACTOR), large: contender(order, large, 1) }
    const pace = ordering === 'nestedDissection' ? 'brief' : 'full'
    const standings = await bench.race(`${ordering}, ${shape}`, contenders, pace)
    const [smaller, larger] = [standings.small?.times.call, standings.large?.times.call]
    rows.push({ ordering, shape, n, smaller, larger, growth: ratio(larger?.best, smaller?.best) })
  }
  return rows
}

function contender(order: Order, a: SparseMatrix, calls: number): Contender {
  const check = (orderings: Int32Array[]): void => {
    for (const ordering of orderings) checkedPermutation('The ordering', ordering, a.cols)
  }
  return repeated(a.cols, calls, () => order(a), check)
}

function worstGrowth(name: string, rows: readonly Row[], caveat: string | undefined): Figure {
  const worst = largestOfAll(rows.filter(({ ordering }) => ordering === name).map((row) => row.growth))
  return figure(`Time at ${FACTOR} n over time at n, ${name}, worst pattern`, worst, { atMost: MOST_GROWTH }, caveat)
}
