import { allocateIndices } from '@cholla/sparse/internal'

export const NONE = -1

/** The rows or the columns that are left, in a doubly linked list for each number of entries. */
export class Buckets {
  readonly first: Int32Array
  readonly next: Int32Array
  private readonly previous: Int32Array
  private readonly bucketOf: Int32Array

  constructor(counts: Int32Array) {
    const n = counts.length
    this.first = allocateIndices(n + 1).fill(NONE)
    this.next = allocateIndices(n)
    this.previous = allocateIndices(n)
    this.bucketOf = allocateIndices(n)
    for (let line = n - 1; line >= 0; line--) this.add(line, counts[line])
  }

  has(line: number): boolean {
    return this.bucketOf[line] !== NONE
  }

  move(line: number, count: number): void {
    this.remove(line)
    this.add(line, count)
  }

  remove(line: number): void {
    const before = this.previous[line]
    const after = this.next[line]
    if (before === NONE) this.first[this.bucketOf[line]] = after
    else this.next[before] = after
    if (after !== NONE) this.previous[after] = before
    this.bucketOf[line] = NONE
  }

  private add(line: number, count: number): void {
    const after = this.first[count]
    this.next[line] = after
    this.previous[line] = NONE
    if (after !== NONE) this.previous[after] = line
    this.first[count] = line
    this.bucketOf[line] = count
  }
}
