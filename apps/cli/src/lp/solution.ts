/** The solution of a linear program as CSV, with a line for each column and each row. */
import { ChollaError, type LinprogResult, multiply } from 'cholla'
import type { MpsProgram } from 'cholla/node'
import { checkDestination, writeWhole } from '../destination.ts'
import { STANDARD_STREAM } from '../reading.ts'

/** Refuses, before any long work, an output that cannot be written. */
export function checkSolutionOutput(output: string, input: string, json: boolean | undefined): void {
  if (output !== STANDARD_STREAM) checkDestination(output, [input])
  else if (json)
    throw new ChollaError('INVALID_ARGUMENT', 'A solution and --json cannot share standard output. Name a file')
}

export async function saveSolution(
  output: string,
  model: MpsProgram,
  { x, duals, reducedCosts }: LinprogResult,
): Promise<void> {
  const activities = multiply(model.constraints.A, x)
  const text = [
    'kind,name,value,dual',
    ...model.columnNames.map((name, j) => `column,${quoted(name)},${x[j]},${reducedCosts[j]}`),
    ...model.rowNames.map((name, i) => `row,${quoted(name)},${activities[i]},${duals[i]}`),
    '',
  ].join('\n')
  if (output === STANDARD_STREAM) process.stdout.write(text)
  else await writeWhole(output, text)
}

function quoted(name: string): string {
  return /[",]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name
}
