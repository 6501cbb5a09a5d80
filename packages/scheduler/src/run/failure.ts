/** A helper's error crosses to the caller as text in shared memory, since a blocked caller receives no messages. */
import { ChollaError, type ErrorCode } from '@cholla/core'
import { describe } from '@cholla/core/internal'

const CLAIMED = 0
const LENGTH = 1
const TEXT = 2
/** One character a word: room for a long message and the top of its stack. What exceeds it is cut off. */
export const FAILURE_WORDS = 2048
const SEPARATOR = '\0'

/** Records `error` unless another thread has recorded one, and tells whether it did. */
export function recordFailure(words: Int32Array, error: unknown): boolean {
  const text = errorText(error)
  if (Atomics.exchange(words, CLAIMED, 1) !== 0) return false
  const length = Math.min(text.length, FAILURE_WORDS - TEXT)
  for (let k = 0; k < length; k++) words[TEXT + k] = text.charCodeAt(k)
  Atomics.store(words, LENGTH, length)
  return true
}

export function errorText(error: unknown): string {
  const thrown: Partial<ChollaError> = Object(error)
  const { name = 'Error', code, index, line, message = `A task threw ${describe(error)}`, stack } = thrown
  const fields = [name, code, index, line, message, stack]
  return fields.map((field) => String(field ?? '').replaceAll(SEPARATOR, ' ')).join(SEPARATOR)
}

export function recordedFailure(words: Int32Array): Error | undefined {
  const length = Atomics.load(words, LENGTH)
  return length === 0 ? undefined : errorFrom(String.fromCharCode(...words.subarray(TEXT, TEXT + length)))
}

export function errorFrom(text: string): Error {
  const [name, code, index, line, message, stack] = text.split(SEPARATOR)
  // Each program bundles its own copy of the class, so the name is all that tells a ChollaError.
  const error =
    name === 'ChollaError'
      ? new ChollaError(code as ErrorCode, message, { index: optionalNumber(index), line: optionalNumber(line) })
      : Object.assign(new Error(message), { name }, code ? { code } : {})
  if (stack) error.stack = `${stack}\n    on a worker thread, for\n${error.stack}`
  return error
}

function optionalNumber(field: string): number | undefined {
  return field ? Number(field) : undefined
}
