/** The status line, warnings and errors. */
import { ChollaError, type ErrorCode, type SolveWarning } from 'cholla'
import { inPageTerms, type TableOptions } from '../advice.ts'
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
  find('#messages').replaceChildren(
    ...warnings.map(({ message }) => box('warning', 'Warning', inPageTerms(message).text)),
  )
}

/** `reread` is called when the user takes the advice on how to read a table. */
export function showError(error: unknown, reread?: (options: TableOptions) => void): void {
  const title = (error instanceof ChollaError && ERRORS[error.code]) || 'The work failed'
  const { text, remedies } = inPageTerms(error instanceof Error ? error.message : String(error))
  const buttons = remedies.map(({ title, options }) => create('button', { onclick: () => reread?.(options) }, title))
  find('#messages').replaceChildren(box('error', title, text, create('span', { className: 'remedies' }, ...buttons)))
  showStatus('Failed', 'bad')
}

function box(kind: 'warning' | 'error', title: string, ...content: (Node | string)[]): HTMLElement {
  return create('p', { className: `message ${kind}` }, create('b', {}, title), ...content)
}
