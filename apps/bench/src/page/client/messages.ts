/** The status line, warnings and errors. */
import { ChollaError, type ErrorCode, type SolveWarning } from 'cholla'
import { count } from '../words.ts'
import { create, find } from './dom.ts'

const ERRORS: Partial<Record<ErrorCode, string>> = {
  PARSE: 'The file cannot be read',
  SINGULAR: 'The matrix is singular',
  TOO_LARGE: 'The problem is too large',
  NOT_SYMMETRIC: 'The matrix is not symmetric',
  NON_FINITE: 'A number is not finite',
  INVALID_ARGUMENT: 'This cannot be solved as asked',
}

export function showStatus(text: string, tone: 'plain' | 'busy' | 'good' | 'doubt' | 'bad' = 'plain'): void {
  const status = find('#status')
  status.textContent = text
  status.dataset.tone = tone
}

export function showWarnings(warnings: readonly SolveWarning[]): void {
  find('#messages').replaceChildren(...warnings.map(({ message }) => box('warning', 'Warning', message)))
}

export function showError(error: unknown): void {
  const known = error instanceof ChollaError ? error : undefined
  const title = (known && ERRORS[known.code]) ?? 'The work failed'
  const place = known?.line === undefined ? '' : ` at line ${count(known.line)}`
  find('#messages').replaceChildren(box('error', title + place, error instanceof Error ? error.message : String(error)))
  showStatus('Failed', 'bad')
}

function box(kind: 'warning' | 'error', title: string, text: string): HTMLElement {
  return create('p', { className: `message ${kind}` }, create('b', {}, title), text)
}
