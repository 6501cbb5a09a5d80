/** The loop that does nearly all the arithmetic. It is real; `pack.ts` lays complex operands out to suit it. */
import { Real } from './dtype'
import { addProduct, ENTRY, firstEntries, PER_VECTOR, REAL, storeMasked, VECTOR } from './entries'
import { View } from './view'

/** Eight sums, six operands and one product fill the 15 vector registers that V8 has on x64. One more halves the speed. */
export const TILE_ROWS: i32 = 2 * PER_VECTOR
export const TILE_COLS: i32 = 4

/** An operand as strips: `TILE_ROWS` rows of A, or `TILE_COLS` columns of B, contiguous at each step of the sum. */
@unmanaged
export class Strips {
  at: i32
  /** The bytes from one step of the sum to the next. */
  step: i32
  /** The bytes from one strip to the next, for each row of A or column of B in a strip. */
  pitch: i32
}

/** C = α A B, plus C if `accumulate`, over `steps` real terms and within the part of C. */
export function multiplyStrips(alpha: Real, a: Strips, b: Strips, steps: i32, accumulate: bool, c: View): void {
  const cols = c.cols
  for (let j = 0; j < cols; j += TILE_COLS) {
    const end = c.endRow(j + TILE_COLS - 1)
    const wholeFrom = c.firstRow(j + TILE_COLS - 1)
    const wholeTo = j + TILE_COLS <= cols ? c.endRow(j) - TILE_ROWS : -1
    for (let i = c.firstRow(j) & -TILE_ROWS; i < end; i += TILE_ROWS) {
      let top0 = i32x4.splat(0)
      let top1 = top0
      let top2 = top0
      let top3 = top0
      let bottom0 = top0
      let bottom1 = top0
      let bottom2 = top0
      let bottom3 = top0
      const aStep = a.step
      const bStep = b.step
      let atA = a.at + i * a.pitch
      let atB = b.at + j * b.pitch
      const stop = atA + steps * aStep
      // V8 unrolls this loop itself. Unrolled here, all its loads would be scheduled first and spill.
      do {
        const top = v128.load(atA)
        const bottom = v128.load(atA, VECTOR)
        const b0 = v128.load_splat<Real>(atB)
        const b1 = v128.load_splat<Real>(atB, REAL)
        const b2 = v128.load_splat<Real>(atB, 2 * REAL)
        const b3 = v128.load_splat<Real>(atB, 3 * REAL)
        top0 = addProduct(top0, top, b0)
        bottom0 = addProduct(bottom0, bottom, b0)
        top1 = addProduct(top1, top, b1)
        bottom1 = addProduct(bottom1, bottom, b1)
        top2 = addProduct(top2, top, b2)
        bottom2 = addProduct(bottom2, bottom, b2)
        top3 = addProduct(top3, top, b3)
        bottom3 = addProduct(bottom3, bottom, b3)
        atA += aStep
        atB += bStep
      } while (atA !== stop)

      const scale = v128.splat<Real>(alpha)
      const kept = i32x4.splat(-i32(accumulate))
      const across = c.across
      const at = c.at + i * ENTRY + j * across
      if (i >= wholeFrom && i <= wholeTo) {
        inline.always(storeColumn(at, top0, bottom0, scale, kept))
        inline.always(storeColumn(at + across, top1, bottom1, scale, kept))
        inline.always(storeColumn(at + 2 * across, top2, bottom2, scale, kept))
        inline.always(storeColumn(at + 3 * across, top3, bottom3, scale, kept))
      } else {
        inline.always(storeEdge(c, i, j, top0, bottom0, scale, kept))
        if (j + 1 < cols) inline.always(storeEdge(c, i, j + 1, top1, bottom1, scale, kept))
        if (j + 2 < cols) inline.always(storeEdge(c, i, j + 2, top2, bottom2, scale, kept))
        if (j + 3 < cols) inline.always(storeEdge(c, i, j + 3, top3, bottom3, scale, kept))
      }
    }
  }
}

/** Masking the old value, rather than multiplying it by zero, also clears a NaN. */
function updated(at: i32, sum: v128, scale: v128, kept: v128): v128 {
  return addProduct(v128.and(v128.load(at), kept), sum, scale)
}

function storeColumn(at: i32, top: v128, bottom: v128, scale: v128, kept: v128): void {
  v128.store(at, updated(at, top, scale, kept))
  v128.store(at + VECTOR, updated(at + VECTOR, bottom, scale, kept))
}

/** A column of a tile that crosses the diagonal or the edge of C. */
function storeEdge(c: View, row: i32, col: i32, top: v128, bottom: v128, scale: v128, kept: v128): void {
  const at = c.at + row * ENTRY + col * c.across
  const first = c.firstRow(col) - row
  const end = c.endRow(col) - row
  storeMasked(at, updated(at, top, scale, kept), v128.andnot(firstEntries(end), firstEntries(first)))
  const bottomMask = v128.andnot(firstEntries(end - PER_VECTOR), firstEntries(first - PER_VECTOR))
  storeMasked(at + VECTOR, updated(at + VECTOR, bottom, scale, kept), bottomMask)
}
