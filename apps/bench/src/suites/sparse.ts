/** Sparse Cholesky beside CHOLMOD. Every solver has a process of its own, and takes the same commands. */
import type { SparseMatrix } from '@cholla/core'
import type { Contender, Standing } from '../harness/race.ts'
import { type Findings, geometricMean } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { AVX2, BLAS_CHOICES, type BlasKernels, OWN_CHOICE } from '../peers/blas.ts'
import { chollaSolver, NATIVE, OUR_SIDES, type OurSide } from '../peers/cholla.ts'
import { CHOLMOD, cholmodSolver, type OrderingChoice } from '../peers/cholmod.ts'
import {
  firstSolveContender,
  type Problem,
  reuseContender,
  type SolverProcess,
  sparseProblem,
} from '../peers/solver.ts'
import { QUICK_SET, quickOrStandardSet, SPEED_SET } from '../problems/matrices.ts'
import {
  MANY_COLUMNS,
  overPeer,
  PHASES,
  type Phase,
  type Results,
  type Side,
  sparseCharts,
  sparseTables,
} from './sparse-results.ts'

interface Comparison {
  readonly matrices: readonly string[]
  readonly ordering: OrderingChoice
  /** The phases to measure, each with the most time that either of our sides may take over CHOLMOD on AVX2 kernels. */
  readonly targets: Partial<Record<Phase, Partial<Record<OurSide, number>>>>
}

const DEFAULT_ORDERINGS: Comparison = {
  matrices: SPEED_SET,
  ordering: 'auto',
  targets: {
    refactor: { wasm: 1.15, native: 0.75 },
    total: { wasm: 1.3, native: 1 },
    solve: { wasm: 1.3, native: 1.3 },
    solveMany: { wasm: 1.3, native: 1 },
    inNewProcess: {},
  },
}

const MINIMUM_DEGREE: Comparison = {
  matrices: ['laplace2d:1000', 'laplace3d:40', 'brick3d:20', 'G2_circuit', 'wathen100', 'bcsstk25', 'bcsstk38'],
  ordering: 'amd',
  targets: { refactor: { wasm: 2 }, solve: {} },
}

export const sparse: Suite = {
  name: 'sparse',
  summary: 'sparse Cholesky beside CHOLMOD, each with its default ordering',
  peers: [CHOLMOD, NATIVE],
  needs: 'definite',
  run: (bench) => compare(bench, DEFAULT_ORDERINGS, BLAS_CHOICES[0]),
}

export const sparseOwn: Suite = {
  name: 'sparse-own',
  summary: "the suite sparse with OpenBLAS's own choice of kernels in place of AVX2",
  peers: [CHOLMOD, NATIVE],
  needs: 'definite',
  run: (bench) => compare(bench, DEFAULT_ORDERINGS, OWN_CHOICE),
}

export const sparseAmd: Suite = {
  name: 'sparse-amd',
  summary: 'sparse refactor and solve beside CHOLMOD, with AMD on both sides',
  peers: [CHOLMOD, NATIVE],
  needs: 'definite',
  run: (bench) => compare(bench, MINIMUM_DEGREE, BLAS_CHOICES[0]),
}

async function compare(bench: Bench, comparison: Comparison, kernels: BlasKernels): Promise<Findings> {
  const { matrices, targets } = comparison
  const set = quickOrStandardSet(bench.settings, matrices, QUICK_SET)
  const { rows, figure } = await bench.survey(set, (a, { name }) => measure(bench, name, a, kernels, comparison))
  const phases = Object.keys(targets) as Phase[]
  const figures = phases.flatMap((phase) =>
    (Object.keys(OUR_SIDES) as OurSide[]).map((side) => {
      const atMost = kernels === AVX2 ? targets[phase]?.[side] : undefined
      const name = `${PHASES[phase]}: ${OUR_SIDES[side]} over CHOLMOD, ${kernels.label} kernels, geometric mean`
      return figure(name, geometricMean, (row) => overPeer(row, phase, side), atMost ? { atMost } : undefined)
    }),
  )
  return { tables: sparseTables(rows, phases, kernels), figures, charts: sparseCharts(rows, phases) }
}

async function measure(
  bench: Bench,
  name: string,
  a: SparseMatrix,
  kernels: BlasKernels,
  { ordering, targets }: Comparison,
): Promise<Results> {
  const ours = { format: 'csc', threads: 2, ordering } as const
  const solvers: Partial<Record<Side, SolverProcess>> = {
    wasm: chollaSolver(ours),
    ...(bench.has(NATIVE) && { native: chollaSolver(ours, kernels) }),
    ...(bench.has(CHOLMOD) && {
      peerOne: cholmodSolver(kernels, 1, ordering),
      peerTwo: cholmodSolver(kernels, 2, ordering),
    }),
  }
  const problem = sparseProblem(a, targets.solveMany && MANY_COLUMNS)
  const race = (
    label: string,
    contender: (solver: SolverProcess, problem: Problem) => Contender,
  ): Promise<Partial<Record<Side, Standing>>> =>
    bench.race(
      `${name}, ${label}`,
      Object.fromEntries(Object.entries(solvers).map(([side, solver]) => [side, contender(solver, problem)])),
    )
  const first = targets.total ? await race('first solve', firstSolveContender) : {}
  return { first, reuse: await race('refactor and solves', reuseContender) }
}
