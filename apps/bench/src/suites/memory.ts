import type { SparseMatrix } from '@cholla/core'
import type { Contender, Runner } from '../harness/race.ts'
import { type Findings, largest, type Maybe, MEGABYTE, ratio, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { BLAS_CHOICES } from '../peers/blas.ts'
import { chollaSolver, NATIVE } from '../peers/cholla.ts'
import { CHOLMOD, cholmodSolver } from '../peers/cholmod.ts'
import { firstSolveContender, type Problem, type SolverProcess, sparseProblem } from '../peers/solver.ts'
import { peakResidentBytesOf } from '../probes/memory.ts'
import { QUICK_SET, quickOrStandardSet, SPEED_SET } from '../problems/matrices.ts'

/** The allowance is this many times CHOLMOD's peak, plus these megabytes for Node. */
const [TIMES_PEER, PLUS_MEGABYTES] = [1.4, 100]

const COLUMNS = {
  matrix: 'Matrix',
  wasm: 'Cholla\nWebAssembly',
  native: 'Cholla\nnative',
  cholmod: 'CHOLMOD',
  allowance: `${TIMES_PEER} × CHOLMOD\n+ ${PLUS_MEGABYTES} MB`,
  wasmShare: 'Share used\nWebAssembly',
  nativeShare: 'Share used\nnative',
}

type Row = Record<Exclude<keyof typeof COLUMNS, 'matrix'>, Maybe>

export const memory: Suite = {
  name: 'memory',
  summary: "peak resident memory of a sparse solve beside CHOLMOD's",
  peers: [CHOLMOD, NATIVE],
  needs: 'definite',
  async run(bench: Bench): Promise<Findings> {
    if (process.platform !== 'linux') bench.notes.push("Only Linux tells another process's peak memory")
    const set = quickOrStandardSet(bench.settings, SPEED_SET, QUICK_SET)
    const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a))
    const name = (side: string): string =>
      `Peak of ${side} over ${TIMES_PEER} × CHOLMOD's + ${PLUS_MEGABYTES} MB, worst`
    return {
      tables: [table('Peak resident MB of a process that takes a matrix, analyses, factors and solves', COLUMNS, rows)],
      figures: [
        figure(name('WebAssembly'), largest, (row) => row.wasmShare, { atMost: 1 }),
        figure(name('native'), largest, (row) => row.nativeShare, { atMost: 1 }),
      ],
    }
  },
}

/** We have two threads, and CHOLMOD the one on which it needs least. */
async function measure(bench: Bench, name: string, a: SparseMatrix): Promise<Row> {
  const [problem, ours, kernels] = [sparseProblem(a), { format: 'csc', threads: 2 } as const, BLAS_CHOICES[0]]
  const contenders = {
    wasm: watched(chollaSolver(ours), problem),
    ...(bench.has(NATIVE) && { native: watched(chollaSolver(ours, kernels), problem) }),
    ...(bench.has(CHOLMOD) && { cholmod: watched(cholmodSolver(kernels, 1, 'auto'), problem) }),
  }
  const standings = await bench.race(name, contenders, 'once')
  const [wasm, native, cholmod] = [standings.wasm, standings.native, standings.cholmod].map((standing) =>
    typeof standing?.facts.peak === 'number' ? standing.facts.peak / MEGABYTE : undefined,
  )
  const allowance = cholmod && TIMES_PEER * cholmod + PLUS_MEGABYTES
  return { wasm, native, cholmod, allowance, wasmShare: ratio(wasm, allowance), nativeShare: ratio(native, allowance) }
}

/** A first solve, with the fact `peak`. */
function watched(solver: SolverProcess, problem: Problem): Contender {
  return {
    name: solver.name,
    async start(atEnd): Promise<Runner> {
      const driver = solver.launch()
      const { first, repeat } = await firstSolveContender({ ...solver, launch: () => driver }, problem).start(atEnd)
      const peak = driver.pid && peakResidentBytesOf(driver.pid)
      return { first: { ...first, facts: peak ? { peak } : {} }, repeat }
    },
  }
}
