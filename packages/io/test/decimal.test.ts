import { seededRandom } from '@cholla/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LOOKAHEAD, readDecimal } from '../src/text/decimal.ts'

const encoder = new TextEncoder()
const target = new Float64Array(1)

/** The number, if all of `text` is one. */
function read(text: string): number | undefined {
  const { buffer } = encoder.encode(`${text}\n${'7'.repeat(LOOKAHEAD)}`)
  return readDecimal(new DataView(buffer), 0, target, 0) === text.length ? target[0] : undefined
}

const misread = (texts: string[]) => texts.filter((text) => !Object.is(read(text), Number(text)))

test('the edges of the range and known hard cases round as Number does', () => {
  const texts = `0 -0 +0.0 -0e999 .5 5. 007 1e22 1e23 8.41e21 9007199254740993 9007199254740992.5 1E310 -1e-400 4.9e-324
    2.4703282292062327e-324 2.4703282292062328e-324 2.2250738585072011e-308 1.7976931348623158e308 1.7976931348623159e308
    1e99999999999999999999 7.3177701707893310e15 1.00000000000000011102230246251565404236316680908203126`.split(/\s+/)
  const long = [`0.${'0'.repeat(400)}1e401`, `1${'0'.repeat(400)}e-400`, '9'.repeat(400), `1e${'9'.repeat(400)}`]
  expect(misread([...texts, ...long])).toEqual([])
})

test("Fortran's D marks an exponent, on the fast and the slow path", () => {
  expect(['1.5D+02', '1.5d-2', '-1.0D-300'].map(read)).toEqual([150, 0.015, -1e-300])
})

test.each([
  '-',
  '.',
  '+.',
  'e5',
  '.e5',
  '1e',
  '1e+',
  '1.2.3',
  '--1',
  '0x10',
  '1_000',
  '1f5',
  '1/2',
  '12:3',
  '1²',
  '1é1',
])('%s is no number', (text) => expect(read(text)).toBeUndefined())

test('any double reads back from any precision as Number reads it', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.nat(34), (value, digits) => {
    expect(misread([String(value), value.toExponential(digits), value.toExponential(16)])).toEqual([])
  })
  fc.assert(property, { numRuns: 2000 })
})

test('random digits at every exponent read as Number reads them', () => {
  const random = seededRandom(1)
  const below = (limit: number) => Math.floor(random() * limit)
  const digits = (count: number) => Array.from({ length: count }, () => below(10)).join('')
  const texts = Array.from(
    { length: 50_000 },
    () => `${digits(below(18))}.${digits(1 + below(18))}e${below(680) - 350}`,
  )
  expect(misread(texts)).toEqual([])
})

test('numbers at and next to the midpoint of two doubles round correctly', () => {
  const property = fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.integer({ min: -800, max: 800 }), (m, wide) => {
    for (const twos of [wide, wide % 30]) {
      // (2m + 1) × 2^twos, exactly, as digits × 10^tens.
      const digits = String((2n * m + 1n) * (twos < 0 ? 5n : 2n) ** BigInt(Math.abs(twos)))
      const texts = [17, 19, 25, 28, 29, 30, 31].flatMap((kept) => {
        const tens = Math.min(twos, 0) + Math.max(0, digits.length - kept)
        return [-1n, 0n, 1n].map((step) => `${BigInt(digits.slice(0, kept)) + step}e${tens}`)
      })
      expect(misread(texts)).toEqual([])
    }
  })
  fc.assert(property, { numRuns: 1000 })
})
