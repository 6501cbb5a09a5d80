import { flopWeight } from '@cholla/core/internal'
import { peakContender } from '../contenders/peak.ts'
import { productContender } from '../contenders/product.ts'
import { choleskyContender } from '../contenders/refactor.ts'
import type { Standing } from '../harness/race.ts'
import { type Figure, type Findings, figure, joined, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { OPENBLAS, openblasContenders } from '../peers/openblas.ts'
import { caveatForOrder, definiteMatrix, STANDARD_ORDER } from '../problems/dense.ts'
import { systemFor } from '../problems/system.ts'

const QUICK_ORDER = 800

export const dense: Suite = {
  name: 'dense',
  summary: 'dense Cholesky beside OpenBLAS and the WebAssembly peak, by threads and dtype',
  peers: [OPENBLAS],
  takes: 'nothing',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const all: Findings[] = []
    const { sizes, quick } = bench.settings
    for (const n of sizes ?? [quick ? QUICK_ORDER : STANDARD_ORDER]) all.push(await measure(bench, n))
    return joined(all)
  },
}

async function measure(bench: Bench, n: number): Promise<Findings> {
  const real = systemFor(definiteMatrix('float64', n))
  const standings = await bench.race(`n = ${n}`, {
    one: choleskyContender(real, 1),
    two: choleskyContender(real, 2),
    single: choleskyContender(systemFor(definiteMatrix('float32', n)), 1),
    complex: choleskyContender(systemFor(definiteMatrix('complex128', n)), 1),
    ...(bench.has(OPENBLAS) && openblasContenders(real)),
    product: productContender(n ** 3 / 3),
    peak: peakContender(n ** 3 / 3),
  })
  const { one, two, single, complex, avx2One, ownOne, product, peak } = standings

  const gigaflops = (standing?: Standing): number | undefined => {
    const flops = (flopWeight(standing === complex ? 'complex128' : 'float64') * n ** 3) / 3
    return ratio(flops / 1e6, standing?.times.refactor.best)
  }
  const rows = Object.values(standings).map((standing) => ({
    solver: standing.name,
    refactor: standing.times.refactor,
    gigaflops: gigaflops(standing),
    threads: standing.facts.threads,
  }))
  const columns = { solver: 'Solver', refactor: 'ms', gigaflops: 'Gflop/s', threads: 'Threads used' }
  const caveat = caveatForOrder(n)
  const rates = (name: string, above?: Standing, below?: Standing, atLeast?: number): Figure => {
    const value = ratio(gigaflops(above), gigaflops(below))
    return atLeast ? figure(`n = ${n}: ${name}`, value, { atLeast }, caveat) : figure(`n = ${n}: ${name}`, value)
  }
  const loops = Object.entries(peak?.facts ?? {}).map(([loop, gigaflops]) => ({ loop, gigaflops }))
  return {
    tables: [
      table(`Cholesky of order ${n}, into touched memory, and as many operations at the peak`, columns, rows),
      table('Loops of f64x2 operations on registers, in short bursts', { loop: 'Loop', gigaflops: 'Gflop/s' }, loops),
    ],
    figures: [
      rates('flop rate over dpotrf with AVX2 kernels, one thread each', one, avx2One, 0.4),
      rates('flop rate over dpotrf with its own kernels, one thread each', one, ownOne),
      rates('two threads over one', two, one, 1.6),
      rates('float32 over float64', single, one, 1.7),
      rates('flop rate of complex128 over float64', complex, one, 0.85),
      figure(`n = ${n}: WebAssembly peak on one thread, Gflop/s`, gigaflops(peak)),
      rates('share of the WebAssembly peak, one thread', one, peak, 0.85),
      rates('share of the rate of our gemm on cached tiles, one thread', one, product),
    ],
  }
}
