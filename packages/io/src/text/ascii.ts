/**
 * Classes of bytes. The tests spell out their numbers because a bundler turns a module's constants into variables,
 * which the engine loads and checks again for every byte.
 */

export const LINE_FEED = 0x0a
export const CARRIAGE_RETURN = 0x0d
export const PLUS = 0x2b
export const MINUS = 0x2d
export const POINT = 0x2e

export function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39
}

/** How many of four bytes, the lowest first, are digits before the first that is not. */
export function leadingDigits(word: number): number {
  const offsets = word ^ 0x30303030
  // Adding 0x76 sets the top bit of a byte above 9. A carry out of one spoils only those after it.
  const others = (offsets | (offsets + 0x76767676)) & 0x80808080
  return (32 - Math.clz32(~others & (others - 1))) >> 3
}

/** The number that the lowest `count` bytes spell, for 1 to 4 digits: they are joined in pairs, and then the pairs are. */
export function valueOfDigits(word: number, count: number): number {
  const digits = (word & 0x0f0f0f0f) << (32 - 8 * count)
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff
  return 100 * (pairs & 0xff) + (pairs >> 16)
}

/** LF or CR. */
export function isLineBreak(byte: number): boolean {
  return byte === 0x0a || byte === 0x0d
}

/** A space or a tab. */
export function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09
}

/** A line break, or the % that starts a comment. */
export function endsData(byte: number): boolean {
  return byte === 0x0a || byte === 0x0d || byte === 0x25
}

export function endsWord(byte: number): boolean {
  return isBlank(byte) || endsData(byte)
}
