import fc from 'fast-check'
import { expect, test } from 'vitest'
import { copyNumbers } from '../src/copy.ts'

const LENGTH = 700

const anArray = fc
  .tuple(fc.constantFrom(Float32Array, Float64Array), fc.constantFrom(ArrayBuffer, SharedArrayBuffer), fc.nat(3))
  .map(([Type, Memory, skipped]) => new Type(new Memory(8 * (LENGTH + 3)), skipped * Type.BYTES_PER_ELEMENT, LENGTH))

test('a copy of any length between any two kinds of array writes its range and nothing else', () => {
  fc.assert(
    fc.property(anArray, anArray, fc.nat(50), fc.nat(50), fc.nat(LENGTH - 50), (source, target, from, to, count) => {
      source.set(Array.from(source, (_, k) => k + 1))
      target.fill(-1)
      copyNumbers(source, from, target, to, count)
      expect([...target]).toEqual(Array.from(target, (_, k) => (k >= to && k < to + count ? k - to + from + 1 : -1)))
    }),
    { numRuns: 300 },
  )
})
