/**
 * Lays operands out as the strips that the micro-kernel reads. A complex product becomes a real one of twice the
 * rows and steps (the 1m method): an entry x + iy of A is packed as the block [x −y; y x], and one of B as [x; y].
 */
import { COMPLEX, Real } from './dtype'
import { ENTRY, gather, imaginaryAt, PER_VECTOR, pairs, REAL, realAt, swapParts, VECTOR, WIDTH } from './entries'
import { PACKED_A, PACKED_B } from './layout'
import { Strips, TILE_COLS, TILE_ROWS } from './micro-kernel'
import { View } from './view'

/** A real operand is read where it lies when it is small enough to stay in the first cache, or is used this few times. */
const SMALL_OPERAND_BYTES = 16384
const FEW_USES = 24

const stripsA = changetype<Strips>(0)
const stripsB = changetype<Strips>(16)

function describe(strips: Strips, at: i32, step: i32, pitch: i32): Strips {
  strips.at = at
  strips.step = step
  strips.pitch = pitch
  return strips
}

function isWorthPacking(operand: View, uses: i32): bool {
  return uses > FEW_USES && operand.rows * operand.cols * ENTRY > SMALL_OPERAND_BYTES
}

/** The strips of `a`, for a product with `cols` columns. */
export function stripsOfA(a: View, cols: i32): Strips {
  if (!COMPLEX && a.down === ENTRY && !isWorthPacking(a, cols)) return describe(stripsA, a.at, a.across, ENTRY)
  const down = a.down
  const across = a.across
  const signs = pairs(0, a.conjugate ? -0.0 : 0)
  const stripBytes = a.cols * WIDTH * 2 * VECTOR
  for (let i = 0, to = PACKED_A; i < a.rows; i += TILE_ROWS) {
    let from = a.address(i, 0)
    for (const end = to + stripBytes; to < end; to += WIDTH * 2 * VECTOR, from += across) {
      if (down === ENTRY) {
        inline.always(packVector(to, v128.load(from), signs))
        inline.always(packVector(to + VECTOR, v128.load(from, VECTOR), signs))
      } else {
        inline.always(packVector(to, inline.always(gather(from, down)), signs))
        inline.always(packVector(to + VECTOR, inline.always(gather(from + PER_VECTOR * down, down)), signs))
      }
    }
  }
  return describe(stripsA, PACKED_A, 2 * VECTOR, stripBytes / TILE_ROWS)
}

function packVector(to: i32, entries: v128, signs: v128): void {
  if (COMPLEX) {
    const value = v128.xor(entries, signs)
    v128.store(to, value)
    v128.store(to, v128.xor(swapParts(value), pairs(-0.0, 0)), 2 * VECTOR)
  } else v128.store(to, entries)
}

/** The strips of `b`, for a product with `rows` rows. Complex entries are multiplied by α on the way. */
export function stripsOfB(b: View, rows: i32, alphaRe: Real, alphaIm: Real): Strips {
  if (!COMPLEX && b.across === ENTRY && !isWorthPacking(b, rows)) return describe(stripsB, b.at, b.down, ENTRY)
  const step = TILE_COLS * REAL
  const down = b.down
  const across = b.across
  const sign: Real = b.conjugate ? -1 : 1
  const stripBytes = b.rows * WIDTH * step
  for (let j = 0, to = PACKED_B; j < b.cols; j += TILE_COLS) {
    let from = b.address(0, j)
    for (const end = to + stripBytes; to < end; to += WIDTH * step, from += down) {
      if (COMPLEX) {
        for (let k = 0; k < TILE_COLS; k++) {
          const re = realAt(from + k * across)
          const im = sign * imaginaryAt(from + k * across)
          store<Real>(to + k * REAL, alphaRe * re - alphaIm * im)
          store<Real>(to + k * REAL + step, alphaRe * im + alphaIm * re)
        }
      } else {
        v128.store(to, across === ENTRY ? v128.load(from) : inline.always(gather(from, across)))
        if (step > VECTOR) {
          const rest = across === ENTRY ? v128.load(from, VECTOR) : inline.always(gather(from + 2 * across, across))
          v128.store(to, rest, VECTOR)
        }
      }
    }
  }
  return describe(stripsB, PACKED_B, step, stripBytes / TILE_COLS)
}
