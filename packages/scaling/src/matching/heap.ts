/** A binary heap of rows, nearest first, in which a row's distance may fall while it waits. */
export class RowHeap {
  size = 0
  private readonly rows: Int32Array
  private readonly position: Int32Array

  constructor(private readonly distance: Float64Array) {
    this.rows = new Int32Array(distance.length)
    this.position = new Int32Array(distance.length)
  }

  get nearest(): number {
    return this.rows[0]
  }

  insert(row: number): void {
    this.position[row] = this.size++
    this.promote(row)
  }

  /** Restores the order after the distance of `row` has fallen. */
  promote(row: number): void {
    const { rows, distance } = this
    let at = this.position[row]
    while (at > 0) {
      const parent = (at - 1) >> 1
      if (distance[rows[parent]] <= distance[row]) break
      this.place(rows[parent], at)
      at = parent
    }
    this.place(row, at)
  }

  removeNearest(): void {
    const { rows, distance } = this
    const size = --this.size
    const last = rows[size]
    let at = 0
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && distance[rows[child + 1]] < distance[rows[child]]) child++
      if (distance[rows[child]] >= distance[last]) break
      this.place(rows[child], at)
      at = child
    }
    this.place(last, at)
  }

  private place(row: number, at: number): void {
    this.rows[at] = row
    this.position[row] = at
  }
}
