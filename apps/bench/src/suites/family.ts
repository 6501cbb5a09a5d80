/** The storage formats and the other dense factorizations, each against our own Cholesky in full storage. */
import { cholesky, convert, ldl, pivotedCholesky } from 'cholla'
import { gradientContender } from '../contenders/gradient.ts'
import { refactorContender } from '../contenders/refactor.ts'
import { type Contender, fasterOf, type Standing } from '../harness/race.ts'
import { type Findings, figure, joined, onThreads, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { OPENBLAS, openblasPackedContenders } from '../peers/openblas.ts'
import { caveatForOrder, definiteMatrix, indefiniteMatrix, type RealMatrix, STANDARD_ORDER } from '../problems/dense.ts'
import { type System, systemFor } from '../problems/system.ts'
import { storageMemory } from './family-memory.ts'

/** The most time that each may take, as a multiple of the full factorization's. */
const MEMBERS = {
  rfp: { label: 'RFP', atMost: 1.1 },
  hybrid: { label: 'Hybrid', atMost: 1.1 },
  packed: { label: 'Packed, with its conversions', atMost: 1.2 },
  pivoted: { label: 'Pivoted', atMost: 1.6 },
  ldl: { label: 'LDLᵀ of an indefinite matrix', atMost: 1.5 },
  gradient: { label: 'Reverse derivative', atMost: 3 },
}
type Member = keyof typeof MEMBERS

const COLUMNS = { solver: 'Solver', refactor: 'ms', overFull: 'Over full', threads: 'Threads used' }

export const family: Suite = {
  name: 'family',
  summary: 'packed formats, pivoted Cholesky, LDLᵀ and the derivative beside full Cholesky',
  peers: [OPENBLAS],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const all: Findings[] = []
    for (const n of bench.settings.sizes ?? [STANDARD_ORDER]) {
      const system = systemFor(definiteMatrix('float64', n))
      all.push(await times(bench, system, 1), await times(bench, system, 2), await storageMemory(bench, system))
    }
    return joined(all)
  },
}

async function times(bench: Bench, system: System<RealMatrix>, threads: number): Promise<Findings> {
  const n = system.a.rows
  const title = `n = ${n}, ${onThreads(threads)}`
  const hasPeer = threads === 2 && bench.has(OPENBLAS)
  const standings = await bench.race(title, {
    ...contenders(system, threads),
    ...(hasPeer && openblasPackedContenders(system)),
  })
  const { full, packed, avx2One, avx2Two, ownOne, ownTwo } = standings
  const over = (above?: Standing, below?: Standing): number | undefined =>
    ratio(above?.times.refactor.best, below?.times.refactor.best)

  const rows = Object.values(standings).map((standing) => ({
    solver: standing.name,
    refactor: standing.times.refactor,
    overFull: over(standing, full),
    threads: standing.facts.threads,
  }))
  const caveat = caveatForOrder(n)
  const figures = Object.entries(MEMBERS).map(([member, { label, atMost }]) =>
    figure(`${title}: ${label}, time over full`, over(standings[member as Member], full), { atMost }, caveat),
  )
  if (threads === 2) {
    const [avx2, own] = [fasterOf('refactor', avx2One, avx2Two), fasterOf('refactor', ownOne, ownTwo)]
    figures.push(
      figure(`${title}: Packed, speed over dpptrf with AVX2 kernels`, over(avx2, packed), { atLeast: 2 }, caveat),
      figure(`${title}: Packed, speed over dpptrf with its own kernels`, over(own, packed)),
    )
  }
  return { tables: [table(`The Cholesky family at ${title}`, COLUMNS, rows)], figures }
}

function contenders(system: System<RealMatrix>, threads: number): Record<Member | 'full', Contender> {
  const options = { threads, triangle: 'lower' } as const
  const store = (a: RealMatrix): RealMatrix => a
  const inFormat = (format: 'rfp' | 'hybrid' | 'packed'): Contender =>
    refactorContender(MEMBERS[format].label, system, {
      store: (a) => convert(a, format, { triangle: 'lower' }),
      factor: (a) => cholesky(a, { threads }),
    })
  const indefinite = systemFor(indefiniteMatrix(system.a.rows))
  return {
    full: refactorContender('Full', system, { store, factor: (a) => cholesky(a, options) }),
    rfp: inFormat('rfp'),
    hybrid: inFormat('hybrid'),
    packed: inFormat('packed'),
    pivoted: refactorContender(MEMBERS.pivoted.label, system, { store, factor: (a) => pivotedCholesky(a, options) }),
    ldl: refactorContender(MEMBERS.ldl.label, indefinite, { store, factor: (a) => ldl(a, options) }),
    gradient: gradientContender(MEMBERS.gradient.label, system, threads),
  }
}
