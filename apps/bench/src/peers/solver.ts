import type { Contender, Runner, Trial } from '../harness/race.ts'
import { checkSolution, type System } from '../problems/system.ts'
import { type Argument, Driver, type Environment } from './driver.ts'
import { compile, type Peer } from './peer.ts'

export interface SolverSetup {
  readonly peer: Peer
  readonly system: System
  /** The arguments of the driver's `load`. */
  readonly problem: readonly Argument[]
}

/** A peer whose driver has `load`, `factor`, `solve` and `solution`, and `analyze` if the matrix is sparse. */
export function peerSolver(name: string, environment: Environment, { peer, system, problem }: SolverSetup): Contender {
  return {
    name,
    async start(atEnd): Promise<Runner> {
      const driver = new Driver(compile(peer), environment)
      atEnd(() => driver.close())
      const { threads } = await driver.step('load', ...problem)
      const { milliseconds, ...analysis } = system.a.format === 'csc' ? await driver.step('analyze') : NO_ANALYSIS
      const { times, check } = await factorAndSolve(driver, system)
      return {
        first: {
          times: { analyze: milliseconds, firstFactor: times.refactor },
          facts: { threads, ...analysis },
          check,
        },
        repeat: () => factorAndSolve(driver, system),
      }
    },
  }
}

const NO_ANALYSIS = { milliseconds: 0 }

async function factorAndSolve(driver: Driver, system: System): Promise<Trial> {
  const refactor = (await driver.step('factor')).milliseconds
  const solve = (await driver.step('solve')).milliseconds
  const x = new Float64Array(await driver.bytes('solution'))
  return { times: { refactor, solve }, check: () => checkSolution(system, x) }
}
