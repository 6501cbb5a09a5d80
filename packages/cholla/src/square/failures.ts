/** Failures that lead to another method, and not to the caller. */
import { ChollaError, type ErrorCode } from '@cholla/core'

export function hasCode(error: unknown, codes: readonly ErrorCode[]): boolean {
  return error instanceof ChollaError && codes.includes(error.code)
}

export function unlessOverflow<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch (error) {
    if (hasCode(error, ['NON_FINITE'])) return undefined
    throw error
  }
}
