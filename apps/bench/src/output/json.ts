import type { Report } from '../harness/run.ts'
import { printableLines } from './format.ts'

/** `JSON.stringify` leaves some control characters as they are. Escaped, they parse to the same strings. */
export function formatJson(report: Report): string {
  return printableLines(JSON.stringify(report, null, 2))
}
