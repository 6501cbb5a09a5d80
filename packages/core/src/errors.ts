/** The kind of a failure. `docs/errors.md` gives the causes of each. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'NON_FINITE'
  | 'NOT_SYMMETRIC'
  | 'NOT_POSITIVE_DEFINITE'
  | 'SINGULAR'
  | 'PATTERN_MISMATCH'
  | 'PARSE'
  | 'TOO_LARGE'
  | 'ABORTED'
  | 'BACKEND_UNAVAILABLE'
  | 'CORRUPT_FILE'

export interface ErrorDetails {
  /** The pivot that failed, in the caller's numbering, from 0. */
  index?: number
  /** The line of the file that could not be read, from 1. */
  line?: number
  cause?: unknown
}

/** Every failure of the library. Branch on `code`; the message is for people. */
export class ChollaError extends Error {
  override readonly name = 'ChollaError'
  readonly code: ErrorCode
  /** With `NOT_POSITIVE_DEFINITE`, and with `SINGULAR` if one pivot is the cause: that pivot, in the caller's numbering, from 0. */
  declare readonly index?: number
  /** With `PARSE`: the line of the file, from 1. */
  declare readonly line?: number

  constructor(code: ErrorCode, message: string, { index, line, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    if (index !== undefined) this.index = index
    if (line !== undefined) this.line = line
  }

  static {
    // biome-ignore lint/complexity/noThisInStatic: esbuild renames a class whose body holds its name.
    Object.defineProperty(this, Symbol.hasInstance, { value: hasInstance })
  }
}

/** `instanceof`, for a program with two copies of this package: say one installed from git and one from a tarball. */
function hasInstance(this: typeof ChollaError, value: unknown): boolean {
  if (Function.prototype[Symbol.hasInstance].call(this, value)) return true
  return this === ChollaError && value instanceof Error && value.name === 'ChollaError' && 'code' in value
}

/** A short description of any value, for the "got …" of a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, 40)}'`
  if (typeof value === 'function') return 'a function'
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return `an array of length ${value.length}`
  if (ArrayBuffer.isView(value) && 'length' in value) return `${value.constructor.name}(${value.length})`
  return 'format' in value ? `a matrix of format ${describe(value.format)}` : 'an object'
}

/** The error for an argument `name` that is not what was `expected`. */
export function invalidArgument(name: string, expected: string, got: unknown): ChollaError {
  return new ChollaError('INVALID_ARGUMENT', `${name} must be ${expected}, got ${describe(got)}`)
}

export function nonFiniteEntry(name: string, row: number, col: number, value: number): ChollaError {
  return new ChollaError(
    'NON_FINITE',
    `${name} holds ${value} at row ${row}, column ${col} (counting from 0). ` +
      "Every entry must be finite once rounded to the matrix's dtype",
  )
}

export function notPositiveDefinite(index: number): ChollaError {
  return new ChollaError(
    'NOT_POSITIVE_DEFINITE',
    `The matrix is not positive definite: the pivot of row ${index} (counting from 0) is not positive. ` +
      'Check its signs and boundary conditions, add a multiple of the identity, or in single precision try double',
    { index },
  )
}

/** Refuses a solve with a factor whose last `refactor` failed. */
export function staleFactor(cause: unknown): ChollaError {
  const known = cause instanceof ChollaError ? cause : undefined
  return new ChollaError(
    known?.code ?? 'ABORTED',
    'This factor cannot be used because its last refactor failed. Call refactor with a valid matrix first. ' +
      `The failure was: ${cause instanceof Error ? cause.message : String(cause)}`,
    { cause, index: known?.index },
  )
}

export function corruptFile(reason: string, cause?: unknown): ChollaError {
  return new ChollaError('CORRUPT_FILE', `The factor file is damaged: ${reason}. Save the factor again`, { cause })
}
