/** The trials of a Cholesky solver in a process of its own. Ours and the peers' take the same commands. */
import type { SparseMatrix } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import { hermitianLower } from '@cholla/sparse/internal'
import type { Cleanup, Contender, Facts, Runner, Trial } from '../harness/race.ts'
import { weightedSystem } from '../problems/many.ts'
import { checkSolution, doubled, type System, systemFor } from '../problems/system.ts'
import type { Argument, Driver } from './driver.ts'

export interface SolverProcess {
  readonly name: string
  launch(): Driver
}

export interface Problem {
  readonly system: System
  /** The arguments of the driver's `load`. */
  readonly load: readonly Argument[]
  /** A solve with many right-hand sides, and the system that checks it. */
  readonly many?: { readonly columns: number; readonly system: System }
}

export function sparseProblem(a: SparseMatrix, columns?: number): Problem {
  const system = systemFor(a)
  const { rows, dtype, colPtr, rowIndex, values } = hermitianLower('A', a)
  return {
    system,
    load: [rows, Number(isComplex(dtype)), colPtr, rowIndex, values, system.b],
    ...(columns && { many: { columns, system: weightedSystem(system, columns) } }),
  }
}

/**
 * Analysis, factorization and solve from nothing. Before each repeat the solver's memory goes back to the system. The
 * very first run, which for us includes compiling the code and starting workers, is the phase `inNewProcess`.
 */
export function firstSolveContender(solver: SolverProcess, { system, load }: Problem): Contender {
  return {
    name: solver.name,
    async start(atEnd): Promise<Runner> {
      const [driver, facts] = await loaded(solver, load, atEnd)
      const first = await firstSolve(driver, system)
      return {
        first: { times: { inNewProcess: first.times.total }, facts: { ...facts, ...first.facts }, check: first.check },
        repeat: () => firstSolve(driver, system),
      }
    },
  }
}

/** Refactor and solves, in memory that has been touched. A and 2A take turns, so that a stale factor would be caught. */
export function reuseContender(solver: SolverProcess, { system, load, many }: Problem): Contender {
  return {
    name: solver.name,
    async start(atEnd): Promise<Runner> {
      const [driver, facts] = await loaded(solver, load, atEnd)
      const first = await (system.a.format === 'csc' ? firstSolve(driver, system) : factorAndSolve(driver, system))
      const twice = doubled(system)
      let version = system
      return {
        first: { times: {}, facts: { ...facts, ...first.facts }, check: first.check },
        async repeat(): Promise<Trial> {
          version = version === system ? twice : system
          await driver.step('rescale', version === twice ? 1 : -1)
          const trial = await factorAndSolve(driver, version)
          return many ? withManySolved(trial, driver, many.columns, { ...version, b: many.system.b }) : trial
        },
      }
    },
  }
}

async function loaded(
  solver: SolverProcess,
  load: readonly Argument[],
  atEnd: (cleanup: Cleanup) => void,
): Promise<[Driver, Facts]> {
  const driver = solver.launch()
  atEnd(() => driver.close())
  return [driver, await driver.step('load', ...load)]
}

async function firstSolve(driver: Driver, system: System): Promise<Trial> {
  const { analyze, firstFactor, firstSolve, ...facts } = JSON.parse(await driver.text('firstSolve'))
  const x = new Float64Array(await driver.bytes('solution'))
  return {
    times: { analyze, firstFactor, firstSolve, total: analyze + firstFactor + firstSolve },
    facts,
    check: () => checkSolution(system, x),
  }
}

async function factorAndSolve(driver: Driver, system: System): Promise<Trial> {
  const { milliseconds: refactor, ...facts } = await driver.step('factor')
  const { milliseconds: solve } = await driver.step('solve')
  const x = new Float64Array(await driver.bytes('solution'))
  return { times: { refactor, solve }, facts, check: () => checkSolution(system, x) }
}

async function withManySolved(trial: Trial, driver: Driver, columns: number, weighted: System): Promise<Trial> {
  const { milliseconds } = await driver.step('solveMany', columns)
  const x = new Float64Array(await driver.bytes('weightedSolutions'))
  return {
    ...trial,
    times: { ...trial.times, solveMany: milliseconds },
    check(): void {
      trial.check()
      checkSolution(weighted, x)
    },
  }
}
