/** The tables and charts of the sparse suites. */
import { fasterOf, type Standing } from '../harness/race.ts'
import { type Chart, type PhasesChart, ratio, type Table, table } from '../harness/results.ts'
import type { BlasKernels } from '../peers/blas.ts'
import type { OurSide } from '../peers/cholla.ts'

export const MANY_COLUMNS = 64

export const PHASES = {
  refactor: 'Refactor',
  total: 'Analyse + first factor + solve',
  solve: 'Solve, 1 right-hand side',
  solveMany: 'Solve, 64 right-hand sides',
  inNewProcess: 'Analyse + first factor + solve, once in a new process',
} as const
export type Phase = keyof typeof PHASES

/** CHOLMOD runs on one and on two threads. */
export type Side = OurSide | 'peerOne' | 'peerTwo'

/** The two races on one matrix. */
export type Results = Record<'first' | 'reuse', Partial<Record<Side, Standing>>>
type Row = Results & { matrix: string }

const SOLVERS = { wasm: 'Cholla, WebAssembly', native: 'Cholla, native', peer: 'CHOLMOD' }
type Solver = keyof typeof SOLVERS
const SOLVER_KEYS = Object.keys(SOLVERS) as Solver[]

/** In each phase CHOLMOD has its better thread count. */
function standingIn({ first, reuse }: Results, phase: Phase, solver: Solver): Standing | undefined {
  const race = phase === 'total' || phase === 'inNewProcess' ? first : reuse
  return solver === 'peer' ? fasterOf(phase, race.peerOne, race.peerTwo) : race[solver]
}

function bestTime(results: Results, phase: Phase, solver: Solver): number | undefined {
  return standingIn(results, phase, solver)?.times[phase].best
}

export function overPeer(results: Results, phase: Phase, side: OurSide): number | undefined {
  return ratio(bestTime(results, phase, side), bestTime(results, phase, 'peer'))
}

export function sparseTables(rows: readonly Row[], phases: readonly Phase[], { label }: BlasKernels): Table[] {
  const tables = phases.map((phase) => phaseTable(`${PHASES[phase]}, ms, ${label} kernels`, rows, phase))
  return phases.includes('total')
    ? [...tables, stepTable(`The first solve by steps, ms, ${label} kernels`, rows)]
    : tables
}

function phaseTable(title: string, rows: readonly Row[], phase: Phase): Table {
  const columns = {
    matrix: 'Matrix',
    wasm: 'Cholla\nWebAssembly',
    native: 'Cholla\nnative',
    cholmod: 'CHOLMOD',
    threads: 'CHOLMOD\nthreads',
    wasmRatio: 'WebAssembly\n/ CHOLMOD',
    nativeRatio: 'Native\n/ CHOLMOD',
  }
  const lines = rows.map((row) => {
    const [wasm, native, peer] = SOLVER_KEYS.map((solver) => standingIn(row, phase, solver))
    return {
      matrix: row.matrix,
      wasm: wasm?.times[phase],
      native: native?.times[phase],
      cholmod: peer?.times[phase],
      threads: peer?.facts.threads,
      wasmRatio: overPeer(row, phase, 'wasm'),
      nativeRatio: overPeer(row, phase, 'native'),
    }
  })
  return table(title, columns, lines)
}

function firstSolves(rows: readonly Row[]): (Standing & { matrix: string })[] {
  return rows.flatMap((row) =>
    SOLVER_KEYS.flatMap((solver) => {
      const standing = standingIn(row, 'total', solver)
      return standing ? [{ ...standing, matrix: row.matrix, name: SOLVERS[solver] }] : []
    }),
  )
}

function stepTable(title: string, rows: readonly Row[]): Table {
  const columns: Table['columns'] = {
    matrix: 'Matrix',
    solver: 'Solver',
    ordering: 'Ordering',
    nnzL: 'Entries of L',
    analyze: 'Analyse',
    firstFactor: 'First factor',
    firstSolve: 'Solve',
  }
  const lines = firstSolves(rows).map(({ matrix, name, facts, times }) => ({
    matrix,
    solver: name,
    ...facts,
    ...times,
  }))
  return table<string>(title, columns, lines)
}

export function sparseCharts(rows: readonly Row[], phases: readonly Phase[]): Chart[] {
  const profiles = phases.map((phase): Chart => {
    const entrants = SOLVER_KEYS.filter((solver) => rows.some((row) => standingIn(row, phase, solver)))
    return {
      kind: 'profile',
      title: PHASES[phase],
      variants: Object.fromEntries(entrants.map((solver) => [solver, SOLVERS[solver]])),
      problems: rows.map((row) => Object.fromEntries(entrants.map((solver) => [solver, bestTime(row, phase, solver)]))),
    }
  })
  return phases.includes('total') ? [stepChart(rows), ...profiles] : profiles
}

function stepChart(rows: readonly Row[]): PhasesChart {
  const bars = firstSolves(rows).map(({ matrix, name, times }) => ({
    problem: matrix,
    contender: name,
    milliseconds: { Analyse: times.analyze.best, 'First factor': times.firstFactor.best, Solve: times.firstSolve.best },
  }))
  return { kind: 'phases', title: 'The steps of a first solve, each at its best time', bars }
}
