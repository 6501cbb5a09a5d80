/**
 * How idle threads wait: a counter that rises at each event. A thread reads it, looks for work, and if there is none
 * waits for the counter to differ from what it read, so that no event in between is lost.
 */
const EVENTS = 0
const SLEEPERS = 1
export const SIGNAL_WORDS = 2

/** Reading the clock costs as much as several looks at the counter. */
const LOOKS_PER_CLOCK_READING = 32

let maySleep: boolean | undefined

/** A browser's main thread may not, and has to spin. */
function probeSleep(words: Int32Array): boolean {
  try {
    Atomics.wait(words, SLEEPERS, -1, 0)
    return true
  } catch {
    return false
  }
}

export class Signal {
  readonly #words: Int32Array
  readonly #spinMilliseconds: number

  constructor(words: Int32Array, spinMilliseconds: number) {
    this.#words = words
    this.#spinMilliseconds = spinMilliseconds
  }

  read(): number {
    return Atomics.load(this.#words, EVENTS)
  }

  /** Alerts the threads that spin, and up to `sleepers` of those that sleep. */
  raise(sleepers: number = Infinity): void {
    Atomics.add(this.#words, EVENTS, 1)
    if (Atomics.load(this.#words, SLEEPERS) > 0) Atomics.notify(this.#words, EVENTS, sleepers)
  }

  /** Returns once there has been an event since `seen` was read, or after about `milliseconds`. */
  wait(seen: number, milliseconds: number): void {
    maySleep ??= probeSleep(this.#words)
    if (this.#spin(seen, maySleep ? this.#spinMilliseconds : milliseconds) || !maySleep) return
    Atomics.add(this.#words, SLEEPERS, 1)
    Atomics.wait(this.#words, EVENTS, seen, milliseconds)
    Atomics.sub(this.#words, SLEEPERS, 1)
  }

  #spin(seen: number, milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds
    do {
      for (let look = 0; look < LOOKS_PER_CLOCK_READING; look++) if (this.read() !== seen) return true
    } while (performance.now() < deadline)
    return false
  }
}
