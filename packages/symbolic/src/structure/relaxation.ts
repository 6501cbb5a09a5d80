/**
 * When two supernodes become one. A wider front runs faster kernels and saves an update matrix, but stores and
 * multiplies zeros. The values are those published for CHOLMOD, except that narrow fronts get 70% zeros for its 80%,
 * which stores less in about the same time.
 */
import type { Real } from '@cholla/ordering/internal'

/** Up to this width a front's overhead outweighs its arithmetic, whatever its zeros. */
const TINY_WIDTH = 4
/** Up to this width the kernels are far below their peak, so most entries may be zeros. */
const NARROW_WIDTH = 16
const NARROW_ZEROS = 0.7
/** Up to this width the kernels still gain a little. */
const MEDIUM_WIDTH = 48
const MEDIUM_ZEROS = 0.1
/** Beyond it a merge saves only the assembly of an update matrix. */
const WIDE_ZEROS = 0.05

/** The entries that a front of `width` pivots and `boundary` further rows stores in L. */
export function storedEntries(width: number, boundary: number): Real {
  return width * ((width + 1) / 2 + boundary)
}

/** Whether to form a front of this shape, of whose entries only `trueEntries` are entries of L. */
export function isWorthMerging(width: number, boundary: number, trueEntries: Real): boolean {
  if (width <= TINY_WIDTH) return true
  const allowed = width <= NARROW_WIDTH ? NARROW_ZEROS : width <= MEDIUM_WIDTH ? MEDIUM_ZEROS : WIDE_ZEROS
  return trueEntries > (1 - allowed) * storedEntries(width, boundary)
}
