/** Whether a comma or a point parts cells, decimals or thousands. */
import { parseError, quote } from '../errors.ts'
import type { Delimiter } from '../read-options.ts'
import type { Row } from './sample.ts'

/** One number, such as 4, 4,1 or 1.234,5. A sign, a point or a space after the comma rules it out, and so does 04,1. */
const WITH_DECIMAL_COMMA = /^[+−-]?(0|[1-9]\d*|[1-9]\d{0,2}(\.\d{3})+(?=,))(,\d+)?([ed][+-]?\d+)?$/i
const WITH_THOUSANDS = /^[+−-]?(\d{1,3}|[1-9]\d{0,2},\d{3})\.\d+$/

/** Whether rows that seem to be parted by commas hold one number each. `above` is the header, or a last comment. */
export function hasDecimalCommas(rows: Row[], above: Row | undefined): boolean {
  const split = rows.find(({ text }) => text.includes(','))
  if (!split || (above && namesTwoColumns(above))) return false
  const texts = rows.map(({ text }) => text.trim())
  const doubt = `the comma in ${quote(split.text.trim())} could be a separator or a`
  const advice = "For two columns give `delimiter: ','`, and for one"
  if (texts.every((text) => WITH_THOUSANDS.test(text))) {
    throw parseError(split.number, `${doubt} mark between thousands. ${advice} save the numbers without it`)
  }
  if (!texts.every((text) => WITH_DECIMAL_COMMA.test(text))) return false
  // No format of whole numbers pads 05 and leaves 5 as it is.
  const tails = texts.flatMap((text) => /,(\d+)/.exec(text)?.[1] ?? [])
  const shortest = Math.min(...tails.map((tail) => tail.length))
  if (tails.some((tail) => tail.startsWith('0') && tail.length > shortest)) return true
  throw parseError(split.number, `${doubt} decimal comma. ${advice} give \`decimal: ','\``)
}

/** The comma of a sentence has a space after it, which those of the rows have not. */
function namesTwoColumns({ text, cells }: Row): boolean {
  return cells.length === 2 && cells.every(Boolean) && !/,\s/.test(text.replace(/"[^"]*"/g, 'a'))
}

export function decimalOf(rows: Row[], delimiter: Delimiter): '.' | ',' {
  const marked = (mark: string): string[] => rows.flatMap(({ cells }) => cells.filter((cell) => cell.includes(mark)))
  const decimal = marked(',').length > marked('.').length ? ',' : '.'
  // Semicolons go with decimal commas and the rest with points. The other mark may be one between thousands.
  const cells = marked(decimal)
  if ((delimiter === ';') === (decimal === ',') || cells.length === 0) return decimal
  if (!cells.every((cell) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell))) return decimal
  throw parseError(
    rows.find((row) => row.cells.includes(cells[0]))?.number ?? 1,
    `the mark in ${quote(cells[0])} could be a decimal one or a thousands separator. ` +
      `If it is decimal give \`decimal: '${decimal}'\`, and else save the numbers without it`,
  )
}
