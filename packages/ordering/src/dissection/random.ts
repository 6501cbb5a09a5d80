/** 2³² over the golden ratio: its multiples are spread evenly over the 32-bit integers. */
const GOLDEN = 0x9e3779b9 | 0

/** A hash in which every bit of `value` affects every bit of the result. */
export function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad)
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97)
  return twice ^ (twice >>> 15)
}

/** A stream of random numbers that depends on its keys alone. */
export class Random {
  private readonly state = new Int32Array(1)

  restart(...keys: number[]): void {
    this.state[0] = keys.reduce((hash, key) => scramble((hash + GOLDEN) ^ key), 0)
  }

  /** One of 0 … limit − 1. */
  below(limit: number): number {
    this.state[0] += GOLDEN
    return ((scramble(this.state[0]) >>> 0) * 2 ** -32 * limit) | 0
  }
}
