/** A bar for each phase. It shows progress while the work runs, and afterwards the phase's share of the time. */
import type { Progress } from 'cholla'
import { duration } from '../words.ts'
import { create, find } from './dom.ts'
import { showStatus } from './messages.ts'

export type Phase = Progress['phase'] | 'build' | 'draw' | 'prepare'

const NAMES: Record<Phase, [title: string, activity: string]> = {
  read: ['Read', 'Reading'],
  build: ['Build', 'Building'],
  draw: ['Draw', 'Drawing'],
  prepare: ['Prepare', 'Preparing'],
  order: ['Order', 'Ordering'],
  analyze: ['Analyse', 'Analysing'],
  factor: ['Factor', 'Factoring'],
  solve: ['Solve', 'Solving'],
}

interface Bar {
  readonly item: HTMLElement
  readonly amount: HTMLElement
  readonly meter: HTMLProgressElement
  milliseconds: number
}

/** A new one takes the place of the last on the page. */
export class Phases {
  readonly #bars = new Map<Phase, Bar>()
  #current: Bar | undefined
  #isCurrentDone = false
  #since = 0

  constructor(phases: readonly Phase[]) {
    for (const phase of phases) {
      const [title] = NAMES[phase]
      const amount = create('span', { className: 'amount' })
      const meter = create('progress', { value: 0, ariaLabel: title })
      this.#bars.set(phase, { item: create('li', {}, title, amount, meter), amount, meter, milliseconds: 0 })
    }
    find('#phases').replaceChildren(...[...this.#bars.values()].map(({ item }) => item))
  }

  /** A phase may come again, as when a factorization in single precision gives way to one in double. */
  advance(phase: Phase, fraction = 0): void {
    const bar = this.#bars.get(phase)
    if (!bar) return
    this.#charge(this.#isCurrentDone ? bar : this.#current)
    if (bar !== this.#current) {
      this.#leave(1)
      bar.item.ariaCurrent = 'step'
      showStatus(`${NAMES[phase][1]}…`, 'busy')
    }
    this.#current = bar
    this.#isCurrentDone = fraction === 1
    if (fraction > 0) bar.meter.value = fraction
    else bar.meter.removeAttribute('value')
    bar.amount.textContent = fraction > 0 ? `${Math.floor(100 * fraction)}%` : ''
  }

  /** Leaves the bars where the work stopped. */
  stop(): void {
    this.#charge(this.#current)
    this.#leave(this.#current?.meter.value ?? 0)
  }

  /** Gives the time of all phases together. */
  finish(): number {
    this.stop()
    const bars = [...this.#bars.values()]
    const total = bars.reduce((sum, { milliseconds }) => sum + milliseconds, 0)
    for (const { meter, milliseconds } of bars) meter.value = total && milliseconds / total
    return total
  }

  #charge(bar: Bar | undefined): void {
    const now = performance.now()
    if (bar) bar.milliseconds += now - this.#since
    this.#since = now
  }

  #leave(fraction: number): void {
    if (!this.#current) return
    const { item, amount, meter, milliseconds } = this.#current
    item.ariaCurrent = null
    amount.textContent = duration(milliseconds)
    meter.value = fraction
    this.#current = undefined
  }
}
