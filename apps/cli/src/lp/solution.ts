/** The solution of a linear program as CSV, with a line for each column and each row. */
import { type LinprogResult, multiply } from 'cholla'
import type { MpsProgram } from 'cholla/node'
import { writeWhole } from '../files/destination.ts'
import { STANDARD_STREAM } from '../flags/reading.ts'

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
