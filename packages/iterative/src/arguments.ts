/** Checks of options that several methods share. */
import { invalidArgument } from '@cholla/core/internal'

/** Refuses all but a finite number from 0 up to `limit`, or nothing. */
export function checkAmount(name: string, value: unknown, limit: number = Number.MAX_VALUE): void {
  if (value === undefined || (typeof value === 'number' && value >= 0 && value <= limit)) return
  throw invalidArgument(name, limit === 1 ? 'a number from 0 to 1' : 'a finite number, 0 or more', value)
}
