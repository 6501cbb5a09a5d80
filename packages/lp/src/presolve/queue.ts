/** The rows, or columns, that are due a visit. At first all are. */
export class Queue {
  readonly #isDue: Uint8Array
  #due: number[] = []

  constructor(count: number) {
    this.#isDue = new Uint8Array(count)
    for (let k = 0; k < count; k++) this.add(k)
  }

  get isEmpty(): boolean {
    return this.#due.length === 0
  }

  add(k: number): void {
    if (!this.#isDue[k]) this.#due.push(k)
    this.#isDue[k] = 1
  }

  drain(): number[] {
    const due = this.#due
    for (const k of due) this.#isDue[k] = 0
    this.#due = []
    return due
  }
}
