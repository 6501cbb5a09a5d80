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
