/** What importing Cholla and a first small solve add to the life of a Node process. */
import { deepStrictEqual } from 'node:assert'
import { spawnSync } from 'node:child_process'
import { dirname } from 'node:path'
import { dense } from 'cholla'
import type { Contender, Trial } from '../harness/race.ts'
import { type Findings, figure, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { type Timed, timed } from '../harness/timing.ts'
import { PROGRAM } from '../locations.ts'
import { checkSolution, systemFor } from '../problems/system.ts'

const ROWS = [
  [4, 1, 2],
  [1, 5, 3],
  [2, 3, 6],
]
const TRIPLETS = {
  rows: 3,
  cols: 3,
  row: ROWS.flatMap((entries, i) => entries.map(() => i)),
  col: ROWS.flatMap((entries) => entries.map((_, j) => j)),
  values: ROWS.flat(),
}

/** A figure is the difference of two short times, so each needs more runs than usual to be steady. */
const LAUNCHES = 4

export const startUp: Suite = {
  name: 'start-up',
  summary: "what an import and a first small solve add to Node's start",
  peers: [],
  takes: 'nothing',
  async run(bench: Bench): Promise<Findings> {
    const system = systemFor(dense(ROWS))
    const launches = bench.settings.quick ? 1 : Math.min(LAUNCHES, bench.settings.repeats)
    const solving = (format: 'dense' | 'sparse', input: object): Contender =>
      script(
        `Import, and a ${format} 3 × 3 solve`,
        `import { ${format}, solve } from 'cholla'
         const result = [...solve(${format}(${JSON.stringify(input)}), [${system.b}]).x]`,
        (x) => checkSolution(system, x),
        launches,
      )
    const { bare, ...solvers } = await bench.race('new processes', {
      bare: script('Node alone', 'const result = [1]', (result) => deepStrictEqual(result, [1]), launches),
      dense: solving('dense', ROWS),
      sparse: solving('sparse', TRIPLETS),
    })
    const added = (time?: { best: number }): number | undefined => time && bare && time.best - bare.times.life.best
    const rows = [bare, solvers.dense, solvers.sparse].flatMap((standing) =>
      standing ? [{ script: standing.name, life: standing.times.life, added: added(standing.times.life) }] : [],
    )
    return {
      tables: [
        table('From the start of a process to its end, ms', { script: 'Script', life: 'ms', added: 'Added' }, rows),
      ],
      figures: (['dense', 'sparse'] as const).map((format) =>
        figure(`Import and a first ${format} solve: ms added`, added(solvers[format]?.times.life), { atMost: 50 }),
      ),
    }
  },
}

/** An ES module that computes `result`. A trial is the fastest of its `launches`. */
function script(name: string, source: string, check: (result: number[]) => void, launches: number): Contender {
  const repeat = (): Trial => {
    const runs = Array.from({ length: launches }, () => launch(source))
    return {
      times: { life: Math.min(...runs.map(({ milliseconds }) => milliseconds)) },
      check(): void {
        for (const { result } of runs) check(result)
      },
    }
  }
  return { name, start: () => ({ first: { ...repeat(), times: {} }, repeat }) }
}

function launch(source: string): Timed<number[]> {
  // Not through `console`, which would load Node's streams.
  const text = `${source}\nprocess.getBuiltinModule('fs').writeSync(1, JSON.stringify(result))`
  const { result, milliseconds } = timed(() =>
    spawnSync(process.execPath, ['--input-type=module', '-e', text], { cwd: dirname(PROGRAM), encoding: 'utf8' }),
  )
  if (result.status !== 0) throw new Error(result.stderr?.trim() || `the script ended with ${result.signal}`)
  return { result: JSON.parse(result.stdout), milliseconds }
}
