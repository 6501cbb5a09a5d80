import { type Findings, figure, joined, MEGABYTE, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { runInChild } from '../probes/child.ts'
import { STANDARD_ORDER } from '../problems/dense.ts'
import { matrixSet } from '../problems/matrices.ts'

const STANDARD_FACTORIZATIONS = 200
/** Its factor takes about 30 MB, as does the dense one of the standard order. */
const STANDARD_MATRIX = 'laplace2d:300'

const LOOP_COLUMNS = {
  problem: 'Problem',
  factor: 'One factor, MB',
  peak: 'Peak resident, MB',
  workers: 'Workers',
  exit: 'Exits by itself',
}

export const overhead: Suite = {
  name: 'overhead',
  summary: 'the time of a 3 × 3 call, and the memory of a loop that drops its factors',
  peers: [],
  reads: ['sizes', 'factorizations'],
  run: async (bench) => joined([await smallCall(bench), await factorLoops(bench)]),
}

async function smallCall(bench: Bench): Promise<Findings> {
  const found = await bench.attempt('3 × 3', () => runInChild('smallCall', { repeats: bench.settings.repeats }))
  return {
    tables: [table('3 × 3 cholesky and solve, warm', { microseconds: 'µs', workers: 'Workers' }, found ? [found] : [])],
    figures: [
      figure('3 × 3 cholesky and solve, µs', found?.microseconds.best, { atMost: 5 }),
      figure('Workers started by the 3 × 3 calls', found?.workers, { atMost: 0 }),
    ],
  }
}

async function factorLoops(bench: Bench): Promise<Findings> {
  const { sizes, matrices, factorizations = STANDARD_FACTORIZATIONS } = bench.settings
  const isStandard = !sizes && !matrices && factorizations === STANDARD_FACTORIZATIONS
  const caveat = isStandard ? undefined : 'not the standard loop'
  const { sources } = matrixSet(bench.settings, { names: [STANDARD_MATRIX] })
  const problems = [...(sizes ?? [STANDARD_ORDER]).map((n) => ({ name: `dense, n = ${n}`, address: n })), ...sources]
  const rows = []
  for (const { name, address } of problems) {
    const found = await bench.attempt(name, () => runInChild('factorLoop', { problem: address, factorizations }))
    const [factor, peak] = [ratio(found?.factorBytes, MEGABYTE), ratio(found?.peakBytes, MEGABYTE)]
    rows.push({
      problem: name,
      factor,
      peak,
      workers: found?.workers,
      exit: found && (found.exitedByItself ? 'yes' : 'no'),
    })
  }
  const lingering = rows.every(({ exit }) => exit) ? rows.filter(({ exit }) => exit === 'no').length : undefined
  return {
    tables: [table(`${factorizations} factorizations in a plain loop`, LOOP_COLUMNS, rows)],
    figures: [
      ...rows.map(({ problem, peak }) =>
        figure(`${problem}: peak resident memory, MB`, peak, { atMost: 1000 }, caveat),
      ),
      figure('Scripts that did not exit by themselves', lingering, { atMost: 0 }),
    ],
  }
}
