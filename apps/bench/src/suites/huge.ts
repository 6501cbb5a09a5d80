import { type Findings, figure, MEGABYTE, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { runInChild } from '../probes/child.ts'
import type { Strip } from '../probes/huge-solve.ts'
import { matrixSet } from '../problems/matrices.ts'
import { SOLVED } from '../problems/system.ts'

/** Its L has 568 million true entries, for few operations. A narrower strip would need more memory for its vectors. */
const STRIP: Strip = { width: 200, length: 14_125 }
const QUICK_STRIP: Strip = { width: 200, length: 50 }

const GIBIBYTE = 2 ** 30

const COLUMNS = {
  problem: 'Problem',
  n: 'n',
  nnzL: 'Entries of L',
  analyze: 'Analyse\nms',
  factor: 'Factor\nms',
  solve: 'Solve\nms',
  peak: 'Peak\nMB',
  error: 'Backward\nerror',
}

export const huge: Suite = {
  name: 'huge',
  summary: 'a sparse factor of more than 4 GiB; it needs 8 GB of memory, and runs only when named',
  peers: [],
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    const { quick, matrices } = bench.settings
    const strip = quick ? QUICK_STRIP : STRIP
    const problems = matrices
      ? matrixSet(bench.settings, {}).sources
      : [{ name: `${strip.width} × ${strip.length} grid, as a band`, address: strip }]
    const caveat = quick || matrices ? 'not the standard matrix' : undefined
    const [rows, figures] = [[], []] as [Record<keyof typeof COLUMNS, string | number>[], Findings['figures']]
    for (const { name, address } of problems) {
      const found = await bench.attempt(name, () => runInChild('hugeSolve', { problem: address }))
      if (found) rows.push({ ...found, problem: name, peak: found.peakBytes / MEGABYTE })
      const size = found && (found.nnzL * Float64Array.BYTES_PER_ELEMENT) / GIBIBYTE
      figures.push(
        figure(`${name}: GiB in the true entries of L`, size, { atLeast: 4 }, caveat),
        figure(`${name}: backward error, without refinement`, found?.error, { atMost: SOLVED }, caveat),
      )
    }
    return { tables: [table('One solve', COLUMNS, rows)], figures }
  },
}
