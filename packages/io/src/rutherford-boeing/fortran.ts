/** The Fortran formats of a Boeing file, such as (16I5) or (1P,4D20.12), and the numbers that they describe. */
import { nonFiniteValue } from '../text/decimal.ts'

export interface FortranFormat {
  readonly text: string
  readonly kind: 'integer' | 'fixed' | 'exponent'
  readonly perLine: number
  /** The columns of a field, with any blanks before it. */
  readonly width: number
  /** The digits after the point, which is implied if a field has none. */
  readonly decimals: number
  /** The k of kP: a field without an exponent is 10ᵏ times its value. */
  readonly scale: number
}

const SCALE = /([+-]?\d{1,2})P,?/
const REPEATED_FIELD =
  /^\((?:\d+X,)?(\d{0,5})\(?(?:(\d{1,2})X,?)?([IFDG]|E[SN]?)(\d{1,3})(?:\.(\d{1,3})(?:E\d)?)?(?:,(\d{1,2})X)?\)?\)$/

export function parseFormat(text: string): FortranFormat | undefined {
  const plain = text.toUpperCase().replace(/\s/g, '')
  const match = REPEATED_FIELD.exec(plain.replace(SCALE, ''))
  if (match === null) return undefined
  const [, repeat, before = 0, letter, width, decimals = 0, after = 0] = match
  const kind = letter === 'I' ? 'integer' : letter === 'F' ? 'fixed' : 'exponent'
  const isReal = kind !== 'integer'
  const format = {
    text,
    kind,
    perLine: Number(repeat || 1),
    width: Number(before) + Number(width) + Number(after),
    decimals: isReal ? Number(decimals) : 0,
    scale: isReal ? Number(SCALE.exec(plain)?.[1] ?? 0) : 0,
  } as const
  return format.perLine > 0 && format.width > 0 ? format : undefined
}

/** An exponent may lack its letter, as in 1.0-100, or have a blank for its sign, as in 1.0D 00. */
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[EDQ] ?([+-]?\d+)|([+-]\d+))?$/i

/** The value of one field, or nothing if it is not a number of this format. */
export function fieldValue(field: string, { kind, decimals, scale }: FortranFormat): number | undefined {
  if (kind === 'integer') return /^[+-]?\d+$/.test(field) ? Number(field) : undefined
  const match = REAL.exec(field)
  if (match === null) return nonFiniteValue(field)
  const [, digits, lettered, bare] = match
  const implied = digits.includes('.') ? 0 : decimals
  // Fortran reads 5 under E20.12 as 5e-12, but never writes it so. Whatever did write it is as likely to mean 5.
  if (implied > 0 && kind === 'exponent' && Number(digits) !== 0) return undefined
  return Number(`${digits}e${BigInt((lettered ?? bare ?? -scale).toString()) - BigInt(implied)}`)
}
