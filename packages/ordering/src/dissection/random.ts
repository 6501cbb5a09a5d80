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
  private state: number = 0

  /** Makes all later numbers depend on `key` too. */
  mix(key: number): Random {
    this.state = scramble((this.state + GOLDEN) ^ key)
    return this
  }

  /** One of 0 … limit − 1. */
  below(limit: number): number {
    this.state = (this.state + GOLDEN) | 0
    return (((scramble(this.state) >>> 2) / (1 << 30)) * limit) | 0
  }
}
