/** The table of iterations. Its rows are printed as they come, so its columns have fixed widths. */
import type { Iteration } from 'cholla'

const COLUMNS: readonly [heading: string, width: number, cell: (row: Iteration) => string][] = [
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

/** The heading waits for the first row, since presolve may leave nothing to iterate on. */
export function iterationPrinter(): (row: Iteration) => void {
  let hasHeading = false
  return (row) => {
    if (!hasHeading) console.error(COLUMNS.map(([heading, width]) => heading.padStart(width)).join(' '))
    hasHeading = true
    console.error(COLUMNS.map(([, width, cell]) => cell(row).padStart(width)).join(' '))
  }
}
