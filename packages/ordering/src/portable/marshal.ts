/** Passes values between JavaScript and compiled steps. Arrays of the arena go by address, and all else by value. */

/** An object is its fields in order, each on a multiple of its own size. */
export type Shape = 'void' | 'int' | 'real' | 'boolean' | 'indices' | 'arena' | Fields

interface Fields {
  readonly [name: string]: Shape
}

export interface Memory {
  /** Where compiled code finds the arena. */
  readonly address: number
  readonly words: Int32Array
  readonly reals: Float64Array
  take(length: number): Int32Array
  copyOf(indices: Int32Array): Int32Array
}

/** An array from elsewhere is copied in, so a step must only read it. */
export function encode(memory: Memory, shape: Shape, value: unknown): number {
  if (shape === 'arena') return memory.address
  if (shape === 'indices') {
    const indices = value as Int32Array
    const isWhole =
      indices.buffer === memory.words.buffer && memory.words[indices.byteOffset / 4 - 1] === indices.length
    return (isWhole ? indices : memory.copyOf(indices)).byteOffset
  }
  if (typeof shape === 'string') return Number(value)
  const { byteOffset, buffer } = memory.take(2 * Object.keys(shape).length)
  if (buffer !== memory.words.buffer) return 0 // The arena is full, and the step will run in JavaScript
  forEachField(shape, byteOffset, (name, field, word) => {
    const encoded = encode(memory, field, (value as Record<string, unknown>)[name])
    if (field === 'real') memory.reals[word / 2] = encoded
    else memory.words[word] = encoded
  })
  return byteOffset
}

export function decode(memory: Memory, shape: Shape, encoded: number): unknown {
  const { words } = memory
  if (shape === 'boolean') return (encoded & 1) === 1
  if (shape === 'indices') return words.subarray(encoded >>> 2, (encoded >>> 2) + words[(encoded >>> 2) - 1])
  if (typeof shape === 'string') return encoded
  const value: Record<string, unknown> = {}
  forEachField(shape, encoded, (name, field, word) => {
    value[name] = decode(memory, field, field === 'real' ? memory.reals[word / 2] : words[word])
  })
  return value
}

/** Updates the numbers among the fields of an argument that a step has changed. */
export function readBack({ words, reals }: Memory, shape: Shape, value: unknown, encoded: number): void {
  if (typeof shape === 'string') return
  const fields = value as Record<string, unknown>
  forEachField(shape, encoded, (name, field, word) => {
    if (field !== 'int' && field !== 'real') return
    const now = field === 'int' ? words[word] : reals[word / 2]
    if (fields[name] !== now) fields[name] = now
  })
}

function forEachField(
  fields: Fields,
  address: number,
  visit: (name: string, field: Shape, word: number) => void,
): void {
  let word = address >>> 2
  for (const name in fields) {
    const size = fields[name] === 'real' ? 2 : 1
    word += word % size
    visit(name, fields[name], word)
    word += size
  }
}
