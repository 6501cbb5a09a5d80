import fc from 'fast-check'
import { expect, test } from 'vitest'
import { unwrap, wrap } from '../src/memory/wrap.ts'

/** Never touched, so it takes no memory. */
const buffer = new SharedArrayBuffer(2 ** 33)

const edge = fc.tuple(fc.constantFrom(0, 2 ** 31, 2 ** 32, 2 ** 33 - 16), fc.nat(2)).map(([base, k]) => base + 8 * k)

const HOLDERS = [
  [(view) => view, (held) => held],
  [(view) => ({ deep: [{ view }], again: view }), (held) => held.deep[0].view === held.again && held.again],
  [(view) => new Map([['view', view]]), (held) => held.get('view')],
  [(view) => new Set([1, view]), (held) => [...held][1]],
]

test('an array of any extent survives a clone, wherever it is held', () => {
  fc.assert(
    fc.property(
      edge,
      edge,
      fc.constantFrom(Float32Array, Float64Array),
      fc.constantFrom(...HOLDERS),
      (a, b, Type, [hold, take]) => {
        const [byteOffset, byteLength] = [Math.min(a, b), Math.abs(a - b)]
        const view = new Type(buffer, byteOffset, byteLength / Type.BYTES_PER_ELEMENT)
        const copy = take(unwrap(structuredClone(wrap(hold(view)))))
        expect([copy.constructor, copy.byteOffset, copy.byteLength]).toEqual([Type, byteOffset, byteLength])
      },
    ),
  )
})
