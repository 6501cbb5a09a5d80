import {
  answerOf,
  judge,
  objectiveError,
  programContender,
  solveWithCholla,
  surveyPrograms,
  type Verdict,
} from '../contenders/linear-programs.ts'
import { type Findings, geometricMean, mean, median, sum, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { HIGHS, loadHighs } from '../peers/highs.ts'

const COLUMNS = {
  matrix: 'Program',
  shape: 'Shape',
  status: 'Status\nCholla',
  peerStatus: 'Status\nhighs',
  error: 'Objective off\nthe reference',
  iterations: 'Iterations',
  method: 'Direction',
  ours: 'ms\nCholla',
  peer: 'ms\nhighs',
  time: 'Over highs,\nshifted',
}

/** Keeps the smallest programs from deciding the mean. */
const SHIFT_MILLISECONDS = 10

/** Repeating what takes longer would make the corpus last a quarter of an hour. */
const SLOW_MILLISECONDS = 500

const TIMING_NOTE =
  "Cholla's time is all of linprog, on every core. That of highs is its run() with presolve and postsolve, on its one " +
  `thread: reading, and copying the model in and the solution out, are not in it. Beyond ${SLOW_MILLISECONDS} ms a time is a single run`

export const lp: Suite = {
  name: 'lp',
  summary: 'linear programs beside highs: answers, iterations and time',
  peers: [HIGHS],
  takes: 'programs',
  reads: ['sizes'],
  async run(bench: Bench): Promise<Findings> {
    const highs = bench.has(HIGHS) ? await loadHighs() : undefined
    bench.notes.push(TIMING_NOTE)
    const survey = await surveyPrograms(bench, async (program, source) => {
      const { ours, peer } = await bench.race(source.name, {
        ours: programContender('Cholla', program, SLOW_MILLISECONDS, () => solveWithCholla(program)),
        peer: highs && programContender(HIGHS.name, program, SLOW_MILLISECONDS, () => highs(program)),
      })
      if (!source.reference && peer)
        bench.notes.push('Where there is no reference.json, the answer of highs is the reference')
      const reference = source.reference ?? answerOf(peer)
      const { rows, cols } = program.constraints.A
      return {
        shape: `${rows} × ${cols}`,
        expected: reference?.status,
        verdict: judge(bench, source.name, ours, reference),
        status: ours?.facts.status,
        peerStatus: peer?.facts.status,
        error: objectiveError(answerOf(ours), reference),
        iterations: ours && Number(ours.facts.iterations),
        method: String(ours?.facts.method ?? '').split('-')[0] || undefined,
        ours: ours?.times.solve,
        peer: peer?.times.solve,
        time:
          ours && peer && (ours.times.solve.best + SHIFT_MILLISECONDS) / (peer.times.solve.best + SHIFT_MILLISECONDS),
      }
    })
    const { rows, figure } = survey
    const rightIf = (status: string) => (row: { expected?: string; verdict: Verdict }) =>
      row.expected === status ? Number(row.verdict === 'right') : null
    return {
      tables: [table('From the model in memory to its solution, each solver with its defaults', COLUMNS, rows)],
      figures: [
        figure('Share of the feasible programs that reach the reference objective', mean, rightIf('optimal'), {
          atLeast: 0.97,
        }),
        figure(
          'Iterations on the feasible programs, median',
          median,
          (row) => (row.expected === 'optimal' ? row.iterations : null),
          { atMost: 25 },
        ),
        figure('Share of the infeasible programs that are reported so', mean, rightIf('infeasible'), { atLeast: 0.85 }),
        figure(
          'Wrong answers',
          sum,
          (row) => (row.verdict === 'unjudged' ? undefined : Number(row.verdict === 'wrong')),
          { atMost: 0 },
        ),
        figure(
          `Time over highs, each shifted by ${SHIFT_MILLISECONDS} ms, geometric mean`,
          geometricMean,
          (row) => row.time,
          { atMost: 1.5 },
        ),
      ],
    }
  },
}
