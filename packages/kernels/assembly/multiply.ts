import { COMPLEX, Real } from './dtype'
import { ENTRY, imaginaryAt, realAt, setEntry, WIDTH } from './entries'
import { multiplyStrips } from './micro-kernel'
import { stripsOfA, stripsOfB } from './pack'
import { View } from './view'

/** With 384 real steps a strip of B stays in the first cache, and a packed block of A takes 192 KiB of the second. */
const BLOCK_DEPTH: i32 = 384 / WIDTH
const BLOCK_ROWS: i32 = 512 / ENTRY

/** C = α A B, plus C if `accumulate`, within the part of C. A has at least one column. */
export function multiply(alphaRe: Real, alphaIm: Real, a: View, b: View, accumulate: bool, c: View): void {
  const rows = c.rows
  const cols = c.cols
  for (let p = 0; p < a.cols; p += BLOCK_DEPTH) {
    const depth = min(BLOCK_DEPTH, a.cols - p)
    const right = stripsOfB(b.block(p, 0, depth, cols), rows, alphaRe, alphaIm)
    for (let i = 0; i < rows; i += BLOCK_ROWS) {
      const height = min(BLOCK_ROWS, rows - i)
      const left = stripsOfA(a.block(i, p, height, depth), cols)
      const target = c.block(i, 0, height, cols)
      multiplyStrips(COMPLEX ? 1 : alphaRe, left, right, WIDTH * depth, accumulate || p > 0, target)
    }
  }
}

/** C = β C within its part. With β = 0 the old entries are not read. */
export function scale(betaRe: Real, betaIm: Real, c: View): void {
  const clear = betaRe === 0 && betaIm === 0
  for (let j = 0; j < c.cols; j++) {
    const end = c.address(c.endRow(j), j)
    for (let at = c.address(c.firstRow(j), j); at < end; at += ENTRY) {
      const re: Real = clear ? 0 : realAt(at)
      const im: Real = clear ? 0 : imaginaryAt(at)
      setEntry(at, betaRe * re - betaIm * im, betaRe * im + betaIm * re)
    }
  }
}
