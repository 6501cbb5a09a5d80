/** Times the solvers of linear programs, and judges their answers. */
import { ChollaError, type LinprogOptions, linprog } from 'cholla'
import { type Contender, messageOf, type Runner, type Standing, type Trial } from '../harness/race.ts'
import type { Bench, Survey } from '../harness/suite.ts'
import { type Timed, timed } from '../harness/timing.ts'
import { type Answer, isProgramCalled, type Program, type ProgramSource, programSet } from '../problems/programs.ts'

export interface Outcome extends Answer {
  readonly x?: Float64Array
  readonly iterations?: number
  readonly method?: string
}

/** `undecided` is no answer, such as `'stalled'`. `unjudged` is one that has nothing to be compared with. */
export type Verdict = 'right' | 'wrong' | 'undecided' | 'unjudged'

/** For the objective, relative to 1 + its size, and for each constraint. */
const TOLERANCE = 1e-6

const DEFINITE = ['optimal', 'infeasible', 'unbounded']

/** Reads each program in turn and measures a row for it. */
export function surveyPrograms<Row extends object>(
  bench: Bench,
  measure: (program: Program, source: ProgramSource) => Promise<Row>,
): Promise<Survey<Row>> {
  return bench.surveySources(programSet(bench.settings), isProgramCalled, async (source) => {
    const program = await load(bench, source)
    return program && measure(program, source)
  })
}

/** A file of the user's that cannot be read is named and left out. */
async function load(bench: Bench, source: ProgramSource): Promise<Program | undefined> {
  try {
    return await source.load()
  } catch (error) {
    if (!bench.settings.programs) throw error
    bench.notes.push(`${source.name} is left out: ${messageOf(error)}`)
    return undefined
  }
}

/** A first run of more than `slowMilliseconds` is the time. A quicker one only warms up. */
export function programContender(
  name: string,
  program: Program,
  slowMilliseconds: number,
  solve: () => Timed<Outcome>,
): Contender {
  const trial = (phase: string, { result, milliseconds }: Timed<Outcome>): Trial => {
    const { status, objective = Number.NaN, x, iterations = 0, method = '' } = result
    const facts = {
      status,
      objective,
      iterations,
      method,
      violation: x && status === 'optimal' ? violationOf(program, x) : 0,
    }
    // An answer is judged after the race, when the peer's is known too.
    return { times: { [phase]: milliseconds }, facts, check(): void {} }
  }
  return {
    name,
    start(): Runner {
      const first = solve()
      if (first.milliseconds <= slowMilliseconds)
        return { first: trial('first', first), repeat: () => trial('solve', solve()) }
      return { first: trial('solve', first), repeat: () => ({ times: {}, check(): void {} }) }
    },
  }
}

export function solveWithCholla(program: Program, options: LinprogOptions = {}): Timed<Outcome> {
  return timed(() => {
    try {
      return linprog(program, options)
    } catch (error) {
      if (error instanceof ChollaError && error.code === 'TOO_LARGE') return { status: 'too large' }
      throw error
    }
  })
}

export function answerOf(standing: Standing | undefined): Answer | undefined {
  if (!standing || !DEFINITE.includes(String(standing.facts.status))) return undefined
  return { status: String(standing.facts.status), objective: Number(standing.facts.objective) }
}

export function objectiveError(found: Answer | undefined, reference: Answer | undefined): number | undefined {
  if (found?.status !== 'optimal' || reference?.status !== 'optimal' || reference.objective === undefined)
    return undefined
  return Math.abs(Number(found.objective) - reference.objective) / (1 + Math.abs(reference.objective))
}

/** A wrong answer is also recorded as a rejection. */
export function judge(
  bench: Bench,
  problem: string,
  standing: Standing | undefined,
  reference: Answer | undefined,
): Verdict {
  const answer = answerOf(standing)
  if (!standing || !answer) return 'undecided'
  const fault = faultOf(answer, Number(standing.facts.violation), reference)
  if (fault === undefined) return reference ? 'right' : 'unjudged'
  bench.rejected.push(`${problem}, ${standing.name}: ${fault}`)
  return 'wrong'
}

function faultOf(answer: Answer, violation: number, reference: Answer | undefined): string | undefined {
  if (!(violation <= TOLERANCE)) return `x violates a constraint by ${violation.toExponential(1)}`
  if (reference && answer.status !== reference.status)
    return `it says ${answer.status}, and the reference ${reference.status}`
  if ((objectiveError(answer, reference) ?? 0) <= TOLERANCE) return undefined
  return `the objective is ${answer.objective}, and the reference ${reference?.objective}`
}

/** The largest, by the bench's own arithmetic. Each is relative to 1 + the size of its terms. */
function violationOf({ constraints, lower, upper }: Program, x: Float64Array): number {
  const { rows, colPtr, rowIndex, values } = constraints.A
  const [activity, size] = [new Float64Array(rows), new Float64Array(rows)]
  let worst = 0
  x.forEach((value, j) => {
    worst = Math.max(worst, Math.max(lower[j] - value, value - upper[j]) / (1 + Math.abs(value)))
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
      activity[rowIndex[p]] += values[p] * value
      size[rowIndex[p]] += Math.abs(values[p] * value)
    }
  })
  activity.forEach((value, i) => {
    worst = Math.max(worst, Math.max(constraints.lower[i] - value, value - constraints.upper[i]) / (1 + size[i]))
  })
  return worst
}
