/** Parsers of the numbers that flags take. */
import { InvalidArgumentError } from 'commander'

/** The parser of an option that takes a whole number from `least` to `most`. */
export function wholeNumber(least: number, most?: number): (text: string) => number {
  return (text) => {
    const value = Number(text)
    if (/^\d+$/.test(text) && value >= least && value <= (most ?? value)) return value
    const range = most === undefined ? `${least} or more` : `from ${least} to ${most}`
    throw new InvalidArgumentError(`It must be a whole number, ${range}.`)
  }
}

export function fraction(text: string): number {
  const value = Number(text)
  if (value > 0 && value < 1) return value
  throw new InvalidArgumentError('It must be a number between 0 and 1, such as 1e-6.')
}

/** The parser of a count of bytes, with a decimal or binary prefix: 500M, 1.5GB or 2GiB. */
export function byteSize(text: string): number {
  const [, digits, prefix = '', binary] = /^(\d+(?:\.\d+)?(?:e\d+)?) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? []
  const power = ['', 'k', 'm', 'g', 't'].indexOf(prefix.toLowerCase())
  const bytes = Math.round(Number(digits) * (binary ? 1024 : 1000) ** power)
  if (bytes >= 1) return bytes
  throw new InvalidArgumentError('It must be a size such as 4096, 500M or 2GiB.')
}
