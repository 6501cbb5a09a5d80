import { type Findings, largest, MEGABYTE, table } from '../harness/results.ts'
import type { Bench, Suite } from '../harness/suite.ts'
import { diskFolder, isInMemory } from '../locations.ts'
import type { BudgetedProblem, BudgetedRun } from '../probes/budgeted-solve.ts'
import { runInChild } from '../probes/child.ts'
import { quickOrStandardSet } from '../problems/matrices.ts'

/** Of the predicted memory. It leaves room under the target for Node, the matrix and the analysis. */
const BUDGET_SHARE = 0.35

const METHODS = [
  ['cholesky', 'Cholesky'],
  ['ldl', 'LDLᵀ'],
] as const

const COLUMNS = {
  matrix: 'Matrix',
  method: 'Method',
  place: 'Factor',
  budget: 'Budget\nMB',
  memory: 'In memory\nMB',
  disk: 'On disk\nMB',
  peak: 'Peak\nMB',
  time: 'ms',
}

type Pair = Record<'inCore' | 'onDisk', BudgetedRun>

export const outOfCore: Suite = {
  name: 'out-of-core',
  summary: 'memory and time with the factor on disk; it needs 2 GB of disk, and runs only when named',
  peers: [],
  needs: 'definite',
  isOptIn: true,
  async run(bench: Bench): Promise<Findings> {
    const folder = diskFolder()
    if (isInMemory(folder)) bench.notes.push(`${folder} is held in memory. Name a folder on a disk in TMPDIR`)
    const set = quickOrStandardSet(bench.settings, ['laplace3d:70'], ['laplace3d:25'])
    const { rows, figure } = await bench.survey(set, async (_, { name, address }) => ({
      cholesky: await measure(bench, name, { address, method: 'cholesky' }, folder),
      ldl: await measure(bench, name, { address, method: 'ldl' }, folder),
    }))
    const lines = rows.flatMap((row) =>
      METHODS.flatMap(([key, method]) => {
        const pair = row[key]
        return pair ? [pair.inCore, pair.onDisk].map((run) => ({ matrix: row.matrix, method, ...cellsOf(run) })) : []
      }),
    )
    const figures = METHODS.flatMap(([key, method]) => {
      const of = (value: (pair: Pair) => number) => (row: Record<typeof key, Pair | undefined>) =>
        row[key] && value(row[key])
      return [
        figure(`${method}: peak memory, out of core over in core`, largest, of(peakRatio), { atMost: 0.6 }),
        figure(`${method}: time, out of core over in core`, largest, of(timeRatio), { atMost: 1.5 }),
        figure(`${method}: x has the same bits (1 if so)`, (all) => Math.min(...all), of(sameBits), { atLeast: 1 }),
      ]
    })
    return { tables: [table('Analyse, factor and solve, each in a new process', COLUMNS, lines)], figures }
  },
}

function measure(bench: Bench, name: string, problem: BudgetedProblem, folder: string): Promise<Pair | undefined> {
  return bench.attempt(`${name}, ${problem.method}`, async () => {
    const inCore = await runWithin(problem)
    const onDisk = await runWithin({ ...problem, budget: { share: BUDGET_SHARE, leastBytes: 0, folder } })
    if (onDisk.diskBytes === 0) bench.notes.push(`${name} fits in the least budget, so nothing went to disk`)
    return { inCore, onDisk }
  })
}

/** After a refusal the budget is raised in a new process, so that the first try costs neither time nor memory. */
async function runWithin(problem: BudgetedProblem): Promise<BudgetedRun> {
  const found = await runInChild('budgetedSolve', problem)
  if (!('leastBytes' in found)) return found
  const { budget } = problem
  if (!budget || found.leastBytes <= budget.leastBytes) throw new Error('the least budget was refused')
  return runWithin({ ...problem, budget: { ...budget, leastBytes: found.leastBytes } })
}

function cellsOf(
  run: BudgetedRun,
): Record<Exclude<keyof typeof COLUMNS, 'matrix' | 'method'>, string | number | undefined> {
  return {
    place: run.budgetBytes === undefined ? 'in core' : 'out of core',
    budget: run.budgetBytes && run.budgetBytes / MEGABYTE,
    memory: run.bytes / MEGABYTE,
    disk: run.diskBytes / MEGABYTE,
    peak: run.peakBytes / MEGABYTE,
    time: run.milliseconds,
  }
}

function peakRatio({ inCore, onDisk }: Pair): number {
  return onDisk.peakBytes / inCore.peakBytes
}

function timeRatio({ inCore, onDisk }: Pair): number {
  return onDisk.milliseconds / inCore.milliseconds
}

function sameBits({ inCore, onDisk }: Pair): number {
  return Number(inCore.digest === onDisk.digest)
}
