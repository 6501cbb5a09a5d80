/** Checks of plain arguments, so that every package words its refusals alike. */
import type { DType } from './dtype.ts'
import { ChollaError, invalidArgument } from './errors.ts'

/** Indices are 32-bit integers, which bounds the rows, the columns and the stored entries of a sparse matrix. */
export const MAX_INDEX: number = 2 ** 31 - 2

export function checkCount(name: string, value: unknown): asserts value is number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 0) {
    throw invalidArgument(name, 'a whole number, 0 or more', value)
  }
  if (value > MAX_INDEX) throw new ChollaError('TOO_LARGE', `${name} is ${value}, above the limit of ${MAX_INDEX}`)
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): asserts value is T {
  if (!choices.includes(value as T)) {
    throw invalidArgument(name, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value)
  }
}

export function checkObject(name: string, value: unknown): asserts value is object {
  if (typeof value !== 'object' || value === null || isList(value)) throw invalidArgument(name, 'an object', value)
}

/** Refuses a key that is set but not `known`: a misspelt option would otherwise give a wrong answer without a word. */
export function checkOptionKeys(options: unknown, known: readonly string[], call = 'This call'): void {
  checkObject('options', options)
  for (const key in options) {
    if (known.includes(key) || Reflect.get(options, key) === undefined) continue
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `${call} has no option '${key}'. ${known.length > 0 ? `Its options are ${known.join(', ')}` : 'It takes none'}`,
    )
  }
}

/** For a call without options, where its like takes some. The index that `map` passes along is no option. */
export function refuseOptions(call: string, options: unknown): void {
  if (typeof options === 'object' && options !== null && !isList(options)) checkOptionKeys(options, [], call)
}

/** The keys of an options type. They come as a record, so that the compiler notices when the type gains or loses one. */
export function keysOf<Options>(keys: Readonly<Record<keyof Options, true>>): readonly string[] {
  return Object.keys(keys)
}

/** Those of the options that an inner call takes. */
export function optionsFor<Options extends object>(keys: readonly string[], options: Options): Options {
  return Object.fromEntries(keys.map((key) => [key, Reflect.get(options, key)])) as Options
}

/**
 * Data may carry fields of its own. But to ignore one that matches `lookalike`, such as `symmetric: true`, would
 * silently give another matrix than was meant.
 */
export function refuseLookalike(call: string, data: object, lookalike: RegExp, advice: string): void {
  const key = Object.keys(data).find((name) => lookalike.test(name) && Reflect.get(data, name) !== undefined)
  if (key !== undefined) throw new ChollaError('INVALID_ARGUMENT', `${call} does not take '${key}'. Use ${advice}`)
}

/** The same for a key that is one slip of the hand away from an `optional` one that is not set. */
export function refuseMisspelt(call: string, data: object, optional: readonly string[]): void {
  for (const key in data) {
    if (optional.includes(key) || Reflect.get(data, key) === undefined) continue
    const meant = optional.find(
      (name) => Reflect.get(data, name) === undefined && isOneSlipFrom(key.toLowerCase(), name),
    )
    if (meant) throw new ChollaError('INVALID_ARGUMENT', `${call} does not take '${key}'. Use ${meant}`)
  }
}

/** Whether at most one letter is missing, added or changed, or two neighbours are exchanged. */
function isOneSlipFrom(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false
  let at = 0
  while (at < a.length && a[at] === b[at]) at++
  const agreeAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB)
  const isExchange = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2)
  return isExchange || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1)
}

/** Whether `value` is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)
}

/** Refuses all but arrays and typed arrays of numbers: a typed array would turn `null` or `'1'` into a number. */
export function checkNumbers(name: string, value: unknown): asserts value is ArrayLike<number> {
  if (!isList(value)) throw invalidArgument(name, 'an array or typed array of numbers', value)
  const inspected = Array.isArray(value) ? value.length : Math.min(value.length, 1)
  for (let k = 0; k < inspected; k++) {
    if (typeof value[k] !== 'number') throw invalidArgument(`${name}[${k}]`, 'a number', value[k])
  }
}

export function checkSquare(name: string, { rows, cols }: { rows: number; cols: number }): void {
  if (rows !== cols) throw new ChollaError('INVALID_ARGUMENT', `${name} must be square, got ${rows} × ${cols}`)
}

export function checkFlag(name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw invalidArgument(name, 'true or false', value)
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw invalidArgument('signal', 'an AbortSignal', signal)
  }
}

export function checkFactorDType(name: string, { dtype }: { dtype: unknown }, expected: DType): void {
  if (dtype !== expected) throw invalidArgument(`${name}.dtype`, `'${expected}', as the factor's is`, dtype)
}
