/**
 * Decimal text to the nearest double, straight from bytes. Short numbers take one exact operation (Clinger). Longer
 * ones are scaled in double-double arithmetic (Dekker), and accepted when the error bound cannot change the rounding.
 * The few that remain go to `Number`.
 */
import { isDigit, leadingDigits, MINUS, PLUS, POINT, valueOfDigits } from './ascii.ts'

/** Whole numbers of this many digits are exact in a double. The digits are gathered in two such parts. */
const PART_DIGITS = 15

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`))

/** Within these exponents no term of a double-double product of 30 digits overflows or becomes subnormal. */
const MAX_EXPONENT = 270

/** Bounds the relative error of the double-double result, which is below 2⁻¹⁰⁰, with room to spare. */
const ERROR_BOUND = 2 ** -95

/** Splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1

/** 10ᵉ = high + low, at index e + MAX_EXPONENT. Each is worked out on first use, which keeps the import quick. */
const powerHigh = new Float64Array(2 * MAX_EXPONENT + 1)
const powerLow = new Float64Array(2 * MAX_EXPONENT + 1)

/** Digits are read four at a time, so this many bytes must follow the one that ends a number. */
export const LOOKAHEAD = 3

/**
 * Reads the number that starts at `start` into `target[index]`, and returns its end, or `start` if there is none.
 * The result goes into an array because returning a double from a call allocates.
 */
export function readDecimal(text: DataView, start: number, target: Float64Array, index: number): number {
  const sign = text.getUint8(start)
  const first = start + +isSign(sign)
  let at = first
  let point = -1
  let head = 0
  let tail = 0
  let tailDigits = 0
  // The head takes digits while it stays below 10^PART_DIGITS, and the tail takes the rest.
  for (;;) {
    const word = text.getInt32(at, true)
    const count = leadingDigits(word)
    if (count > 0) {
      const digits = valueOfDigits(word, count)
      if (head < 1e11) head = head * EXACT_POWERS[count] + digits
      else {
        tail = tail * EXACT_POWERS[count] + digits
        tailDigits += count
      }
      at += count
    }
    if (count === 4) continue
    if (point >= 0 || text.getUint8(at) !== POINT) break
    point = at++
  }
  if (at - first === (point < 0 ? 0 : 1)) return start
  let exponent = point < 0 ? 0 : point + 1 - at

  if (isExponentMark(text.getUint8(at))) {
    const exponentSign = text.getUint8(++at)
    at += +isSign(exponentSign)
    if (!isDigit(text.getUint8(at))) return start
    let written = 0
    for (; isDigit(text.getUint8(at)); at++) written = 10 * written + (text.getUint8(at) - 0x30)
    exponent += (1 - 2 * +(exponentSign === MINUS)) * written
  }

  const size = tail === 0 ? scale(head, 0, 0, exponent + tailDigits) : scale(head, tail, tailDigits, exponent)
  // Signs are as good as random, so arithmetic beats a branch.
  target[index] = Number.isNaN(size) ? readSlowly(text, start, at) : (1 - 2 * +(sign === MINUS)) * size
  return at
}

/** The value of `inf` or `nan` in any of their spellings, and nothing for another word. */
export function nonFiniteValue(word: string): number | undefined {
  if (/^[+-]?nan$/i.test(word)) return Number.NaN
  if (!/^[+-]?inf(inity)?$/i.test(word)) return undefined
  return word.startsWith('-') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY
}

/** The two signs differ by 2, so one test finds both. */
function isSign(byte: number): boolean {
  return ((byte - PLUS) & ~(MINUS - PLUS)) === 0
}

/** E, or Fortran's D, in either case. */
function isExponentMark(byte: number): boolean {
  return (byte | 0x21) === 0x65
}

/** The double nearest to (head × 10^tailDigits + tail) × 10^exponent, or NaN if that is in doubt. */
function scale(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (tailDigits === 0 && Math.abs(exponent) < EXACT_POWERS.length) {
    return exponent < 0 ? head / EXACT_POWERS[-exponent] : head * EXACT_POWERS[exponent]
  }
  if (tailDigits > PART_DIGITS || Math.abs(exponent) > MAX_EXPONENT) return Number.NaN

  // The digits, exactly, as digitsHigh + digitsLow.
  const shifted = head * EXACT_POWERS[tailDigits]
  const digitsHigh = shifted + tail
  const digitsLow = productError(head, EXACT_POWERS[tailDigits], shifted) + (tail - (digitsHigh - shifted))

  const slot = exponent + MAX_EXPONENT
  if (powerHigh[slot] === 0) tabulatePower(exponent)
  const high = digitsHigh * powerHigh[slot]
  const low =
    productError(digitsHigh, powerHigh[slot], high) + (digitsHigh * powerLow[slot] + digitsLow * powerHigh[slot])

  const doubt = high * ERROR_BOUND
  const above = high + (low + doubt)
  return above === high + (low - doubt) ? above : Number.NaN
}

/** a × b − product, exactly, where `product` is a × b rounded. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
}

function tabulatePower(exponent: number): void {
  // 10ᵉ = 5ᵉ × 2ᵉ, with 5ᵉ as a whole number of 128 bits or more, over 2^shift.
  const fives = 5n ** BigInt(Math.abs(exponent))
  const shift = exponent < 0 ? 128 - 3 * exponent : 0
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / fives : fives
  const high = Number(scaled)
  const low = Number(scaled - BigInt(high))
  const restore = (part: number): number =>
    exponent < 0 ? part / powerOfTwo(shift) / powerOfTwo(-exponent) : part * powerOfTwo(exponent)
  powerHigh[exponent + MAX_EXPONENT] = restore(high)
  powerLow[exponent + MAX_EXPONENT] = restore(low)
}

/** Exact on every engine, which `2 ** exponent` need not be. */
function powerOfTwo(exponent: number): number {
  return Number(1n << BigInt(exponent))
}

function readSlowly({ buffer, byteOffset }: DataView, start: number, end: number): number {
  return Number(new TextDecoder().decode(new Uint8Array(buffer, byteOffset + start, end - start)).replace(/d/i, 'e'))
}
