/** A model of the distributed factorizations on many ranks, from rates and counts that this run measures. */
import { type Findings, figure, joined, MEGABYTE, type Table, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { bandCost, busiest, type Cost, denseCost, predictedTraffic, serialFlops } from '../models/mpi-costs.ts'
import { NATIVE } from '../peers/cholla.ts'
import { chollaContender, chollaJob, factorAndSolve, load, OUR_RANKS, trafficOf, withJob } from '../peers/mpi.ts'
import { nameOf, QUICK_ORDER, type Shape, shapesFor, TARGET_ORDER } from '../problems/distributed.ts'

const MODELLED_RANKS = [16, 64, 256, 1024]
const DENSE = { order: 100_000 }
const BAND = { order: 1e8, bandwidth: 100 }

/** Grids of 1 × 2, 2 × 2, 2 × 3 and 3 × 3, and up to four levels of cyclic reduction. */
const COUNTED_RANKS = [2, 4, 6, 9]
const COUNTED_SHAPES: readonly Shape[] = [{ order: 1900 }, { order: 5003, bandwidth: 100 }]

/** Assumed, for a link that each rank has to itself. */
const NETWORKS = {
  fast: { name: 'Fast interconnect', microseconds: 2, gigabits: 100 },
  ethernet: { name: '10 Gb Ethernet', microseconds: 30, gigabits: 10 },
}

const NETWORK_COLUMNS = { name: 'Network', microseconds: 'Latency, µs', gigabits: 'Gbit/s for each rank' }
const COUNT_COLUMNS = {
  problem: 'Problem',
  ranks: 'Ranks',
  messages: 'Messages,\ncounted',
  predictedMessages: 'Messages,\nformula',
  bytes: 'Bytes,\ncounted',
  predictedBytes: 'Bytes,\nformula',
  differing: 'Ranks\nthat differ',
}
const MODEL_COLUMNS = {
  ranks: 'Ranks',
  messages: 'Messages',
  megabytes: 'MB',
  fast: 'Fast\ns',
  fastEfficiency: 'Fast\nefficiency',
  ethernet: 'Ethernet\ns',
  ethernetEfficiency: 'Ethernet\nefficiency',
}

export const mpiModel: Suite = {
  name: 'mpi-model',
  summary: 'a model, not a measurement, of 16 to 1,024 ranks; it needs MPI, and runs only when named',
  peers: [OUR_RANKS, NATIVE],
  takes: 'nothing',
  reads: ['sizes'],
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    if (!bench.has(OUR_RANKS)) return joined([])
    const { sizes, quick } = bench.settings
    const [dense, band] = shapesFor(sizes?.[0] ?? (quick ? QUICK_ORDER : TARGET_ORDER))
    const [denseRate, bandRate] = [await gigaflopsOn(bench, dense), await gigaflopsOn(bench, band)]
    const kernels = bench.has(NATIVE) ? 'native' : 'WebAssembly'
    const model: Findings = {
      tables: [
        table('Assumed networks', NETWORK_COLUMNS, Object.values(NETWORKS)),
        ...modelTable(DENSE, '', denseRate, (ranks) => denseCost(DENSE.order, ranks)),
        ...modelTable(BAND, ', if the spike dies at once', bandRate, (ranks) => bandCost(BAND, ranks, false)),
        ...modelTable(BAND, ', if the spike never dies', bandRate, (ranks) => bandCost(BAND, ranks, true)),
      ],
      figures: [
        figure(`${nameOf(dense)}: measured Gflop/s of one rank, ${kernels}`, denseRate),
        figure(`${nameOf(band)}: measured Gflop/s of one rank, ${kernels}`, bandRate),
      ],
    }
    return joined([await counts(bench), model])
  },
}

async function gigaflopsOn(bench: Bench, shape: Shape): Promise<number | undefined> {
  const { ours } = await bench.race(nameOf(shape), { ours: chollaContender(1, bench.has(NATIVE), shape) })
  return ours && serialFlops(shape) / 1e6 / ours.times.factor.best
}

/** The formulas beside `traffic()`, on real jobs. */
async function counts(bench: Bench): Promise<Findings> {
  const rows: Record<keyof typeof COUNT_COLUMNS, string | number>[] = []
  let differences = 0
  for (const ranks of COUNTED_RANKS) {
    await bench.attempt(`messages on ${ranks} ranks`, () =>
      withJob(chollaJob(ranks, { isNative: false }), async (job) => {
        for (const shape of COUNTED_SHAPES) {
          await load(job, shape)
          const { check } = await factorAndSolve(job, shape)
          check()
          const [counted, predicted] = [await trafficOf(job), predictedTraffic(shape, ranks)]
          const differing = counted.filter(
            ({ messages, bytes }, rank) => messages !== predicted[rank].messages || bytes !== predicted[rank].bytes,
          ).length
          const { messages: predictedMessages, bytes: predictedBytes } = busiest(predicted)
          rows.push({
            problem: nameOf(shape),
            ranks,
            ...busiest(counted),
            predictedMessages,
            predictedBytes,
            differing,
          })
          differences += differing
        }
      }),
    )
  }
  const isComplete = rows.length === COUNTED_RANKS.length * COUNTED_SHAPES.length
  return {
    tables: [table('One factorization in a real job: the busiest rank', COUNT_COLUMNS, rows)],
    figures: [figure('Ranks whose traffic differs from the formulas', isComplete ? differences : null, { atMost: 0 })],
  }
}

function modelTable(
  shape: Shape,
  condition: string,
  gigaflops: number | undefined,
  costOn: (ranks: number) => Cost,
): Table[] {
  if (gigaflops === undefined) return []
  const rows = MODELLED_RANKS.map((ranks) => {
    const { flops, hops, bytes } = costOn(ranks)
    const [fast, ethernet] = [NETWORKS.fast, NETWORKS.ethernet].map(
      ({ microseconds, gigabits }) => (flops / gigaflops + (8 * bytes) / gigabits) / 1e9 + (hops * microseconds) / 1e6,
    )
    const ideal = serialFlops(shape) / gigaflops / 1e9 / ranks
    const most = busiest(predictedTraffic(shape, ranks))
    const efficiencies = { fastEfficiency: ideal / fast, ethernetEfficiency: ideal / ethernet }
    return { ranks, messages: most.messages, megabytes: most.bytes / MEGABYTE, fast, ethernet, ...efficiencies }
  })
  return [table(`Model: ${nameOf(shape)}${condition}`, MODEL_COLUMNS, rows)]
}
