import { ChollaError } from '@cholla/core'
import { MAX_INDEX } from '@cholla/core/internal'

/** Refuses an array whose positions would not fit in 32-bit indices. `what` names its entries. */
export function checkIndexable(what: string, length: number): void {
  if (length <= MAX_INDEX) return
  throw new ChollaError(
    'TOO_LARGE',
    `${what} would take ${length} indices, above the limit of ${MAX_INDEX}. Use a smaller problem`,
  )
}
