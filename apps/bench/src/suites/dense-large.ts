/** Dense factorizations on two threads, in WebAssembly and with native kernels, beside dpotrf on two. */
import type { Contender, Standing } from '../harness/race.ts'
import { type Figure, type Findings, figure, type LinesChart, ratio, type Table, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { AVX2, BLAS_CHOICES, type BlasKernels } from '../peers/blas.ts'
import { chollaSolver, NATIVE, OUR_SIDES, type OurSide } from '../peers/cholla.ts'
import { denseProblem, OPENBLAS, openblasContenders } from '../peers/openblas.ts'
import { reuseContender } from '../peers/solver.ts'
import { caveatForOrder, definiteMatrix, gigaflopsOf } from '../problems/dense.ts'
import { systemFor } from '../problems/system.ts'

const TARGET_ORDER = 4000
const ORDERS = [250, 500, 1000, 2000, TARGET_ORDER]
const QUICK_ORDERS = [500, 1500]

/** The most time that each of our sides may take over dpotrf with AVX2 kernels. */
const TARGETS: Record<OurSide, number> = { wasm: 2.2, native: 1 }

type Entrant = 'wasm' | `${'native' | 'dpotrf'} ${BlasKernels['label']}`

interface Results {
  readonly n: number
  readonly standings: Partial<Record<Entrant, Standing>>
}

export const denseLarge: Suite = {
  name: 'dense-large',
  summary: 'dense Cholesky on two threads beside dpotrf by size, in WebAssembly and native',
  peers: [OPENBLAS, NATIVE],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const { sizes, quick } = bench.settings
    const all: Results[] = []
    for (const n of sizes ?? (quick ? QUICK_ORDERS : ORDERS)) all.push(await measure(bench, n))
    const judged = all.find(({ n }) => n === TARGET_ORDER) ?? all[all.length - 1]
    return { tables: [timeTable(all)], figures: overDpotrf(judged), charts: [rateChart(all)] }
  },
}

async function measure(bench: Bench, n: number): Promise<Results> {
  const system = systemFor(definiteMatrix('float64', n))
  const ours = (kernels?: BlasKernels): Contender =>
    reuseContender(chollaSolver({ format: 'dense', threads: 2 }, kernels), denseProblem(system))
  const peers = bench.has(OPENBLAS) ? openblasContenders(system) : {}
  const contenders: Partial<Record<Entrant, Contender>> = { wasm: ours() }
  for (const kernels of BLAS_CHOICES) {
    if (bench.has(NATIVE)) contenders[`native ${kernels.label}`] = ours(kernels)
    contenders[`dpotrf ${kernels.label}`] = kernels === AVX2 ? peers.avx2Two : peers.ownTwo
  }
  return { n, standings: await bench.race(`n = ${n}`, contenders) }
}

function overDpotrf({ n, standings }: Results): Figure[] {
  const time = (entrant: Entrant): number | undefined => standings[entrant]?.times.refactor.best
  return BLAS_CHOICES.flatMap((kernels) =>
    (Object.keys(OUR_SIDES) as OurSide[]).map((side) => {
      const { label } = kernels
      const name = `n = ${n}: time of ${OUR_SIDES[side]} over dpotrf, ${label} kernels, two threads each`
      const value = ratio(time(side === 'wasm' ? side : `${side} ${label}`), time(`dpotrf ${label}`))
      if (kernels !== AVX2) return figure(name, value)
      return figure(name, value, { atMost: TARGETS[side] }, caveatForOrder(n, TARGET_ORDER))
    }),
  )
}

/** The heading of each entrant that has a result. */
function headingsOf(all: readonly Results[]): [Entrant, string][] {
  const headings = BLAS_CHOICES.flatMap(({ label }): [Entrant, string][] => [
    [`native ${label}`, `Cholla, native,\n${label} kernels`],
    [`dpotrf ${label}`, `dpotrf,\n${label} kernels`],
  ])
  headings.unshift(['wasm', 'Cholla,\nWebAssembly'])
  return headings.filter(([entrant]) => all.some(({ standings }) => standings[entrant]))
}

function timeTable(all: readonly Results[]): Table {
  const headings = headingsOf(all)
  const rows = all.map(({ n, standings }) => ({
    n,
    ...Object.fromEntries(headings.map(([entrant]) => [entrant, standings[entrant]?.times.refactor])),
  }))
  return table<string>('Two threads, into touched memory, ms', { n: 'n', ...Object.fromEntries(headings) }, rows)
}

function rateChart(all: readonly Results[]): LinesChart {
  return {
    kind: 'lines',
    title: 'Dense Cholesky on two threads',
    x: { label: 'n', log: true },
    y: { label: 'Gflop/s' },
    series: headingsOf(all).map(([entrant, heading]) => ({
      name: heading.replace('\n', ' '),
      points: all.map(({ n, standings }) => ({ x: n, y: gigaflopsOf(n, standings[entrant]?.times.refactor) })),
    })),
  }
}
