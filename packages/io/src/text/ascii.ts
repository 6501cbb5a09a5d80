export const TAB = 9
export const LINE_FEED = 10
export const CARRIAGE_RETURN = 13
export const SPACE = 32
export const PERCENT = 37
export const PLUS = 43
export const MINUS = 45
export const POINT = 46
export const ZERO = 48

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9
}

export function isLineBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB
}

/** Whether `byte` ends the data of a line: a line break, or the start of a comment. */
export function endsData(byte: number): boolean {
  return isLineBreak(byte) || byte === PERCENT
}

export function endsWord(byte: number): boolean {
  return isBlank(byte) || endsData(byte)
}
