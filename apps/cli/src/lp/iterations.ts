/** The table of iterations. Its rows are printed as they come, so its columns have fixed widths. */
import type { LinprogIteration } from 'cholla'

const COLUMNS: readonly [heading: string, width: number, cell: (row: LinprogIteration) => string][] = [
  ['Iter', 4, (row) => String(row.iteration)],
  ['Objective', 14, (row) => row.objective.toExponential(7)],
  ['Dual objective', 14, (row) => row.dualObjective.toExponential(7)],
  ['Primal', 7, (row) => row.primalResidual.toExponential(1)],
  ['Dual', 7, (row) => row.dualResidual.toExponential(1)],
  ['Gap', 7, (row) => row.gap.toExponential(1)],
  ['Steps', 9, (row) => `${row.primalStep.toFixed(2)} ${row.dualStep.toFixed(2)}`],
  ['Corr', 4, (row) => String(row.correctors)],
  ['Factor', 6, (row) => row.precision],
]

const SEARCHES = {
  optimum: 'Looking for the optimum again',
  feasibility: 'Looking for a feasible point, by minimising the violations',
  ray: 'Looking for a ray along which the objective has no limit',
}

/** The heading waits for the first row, since presolve may leave nothing to iterate on. A new run repeats the count. */
export function iterationPrinter(): (row: LinprogIteration) => void {
  let last: number | undefined
  return (row) => {
    if (last === undefined) console.error(COLUMNS.map(([heading, width]) => heading.padStart(width)).join(' '))
    if (row.iteration === last || (last === undefined && row.goal !== 'optimum')) console.error(SEARCHES[row.goal])
    last = row.iteration
    console.error(COLUMNS.map(([, width, cell]) => cell(row).padStart(width)).join(' '))
  }
}
