/**
 * Nesterov's acceleration of Ruiz's sweeps, which descend a convex function of the logarithms. Entries that lie on no
 * perfect matching must fade away, and plain sweeps take thousands of steps over that.
 */

/** Momentum adds at most this to the natural logarithm of a factor, so that a round of sweeps stays in range. */
const TOP_SPEED = 1

export class Momentum {
  private readonly velocity: Float64Array
  private sweeps = 0

  constructor(size: number) {
    this.velocity = new Float64Array(size)
  }

  /** Divides each factor by the square root of its norm, and carries on part of its earlier moves. */
  sweep(factors: Float64Array, norms: Float64Array): void {
    const { velocity } = this
    const carried = this.sweeps / (this.sweeps + 3)
    let slope = 0
    for (let k = 0; k < factors.length; k++) {
      const step = -Math.log(norms[k]) / 2
      slope += (norms[k] - 1) * (velocity[k] + step)
      velocity[k] = Math.max(-TOP_SPEED, Math.min(carried * (velocity[k] + step), TOP_SPEED))
      factors[k] *= Math.exp(step + velocity[k])
    }
    // A move uphill has overshot, so the momentum starts afresh (O'Donoghue and Candès).
    this.sweeps = slope > 0 ? 0 : this.sweeps + 1
  }
}
