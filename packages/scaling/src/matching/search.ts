/** Shortest augmenting paths, by Dijkstra's method on the slacks, after Duff and Koster. */
import type { Graph } from '../graph.ts'
import { type Assignment, NONE, pair } from './assignment.ts'
import { RowHeap } from './heap.ts'

/** Work space for one search after another. Each costs only as much as the rows that it reaches. */
export class PathSearch {
  /** The entries of all the columns scanned so far. */
  work = 0
  /** From the root to each matched row: ∞ until it is reached, and −∞ once it is known to lead to no free row. */
  private readonly distance: Float64Array
  /** The column from which each row was reached. */
  private readonly parent: Int32Array
  private readonly reached: Int32Array
  private reachedCount = 0
  /** The rows whose distance is final, in its order. A row without slack comes here directly and skips the heap. */
  private readonly settled: Int32Array
  private settledCount = 0
  private readonly heap: RowHeap
  /** The nearest free row so far, and its distance. Nothing as far away is looked at again. */
  private freeRow = NONE
  private shortest = Infinity

  constructor(
    private readonly graph: Graph,
    private readonly assignment: Assignment,
  ) {
    this.distance = new Float64Array(graph.size).fill(Infinity)
    this.parent = new Int32Array(graph.size)
    this.reached = new Int32Array(graph.size)
    this.settled = new Int32Array(graph.size)
    this.heap = new RowHeap(this.distance)
  }

  /** Matches the free column `root`, if any path leads from it to a free row. */
  augment(root: number): void {
    this.explore(root)
    const found = this.freeRow !== NONE
    if (found) {
      this.updateDuals(root)
      this.flipPath()
    }
    // What a failed search reached can lie on no later path.
    for (let k = 0; k < this.reachedCount; k++) this.distance[this.reached[k]] = found ? Infinity : -Infinity
  }

  private explore(root: number): void {
    const { distance, settled, heap } = this
    this.reachedCount = this.settledCount = heap.size = 0
    this.freeRow = NONE
    this.shortest = Infinity
    this.scan(root, 0)
    for (let next = 0; ; next++) {
      if (next === this.settledCount) {
        if (heap.size === 0) return
        settled[this.settledCount++] = heap.nearest
        heap.removeNearest()
      }
      const row = settled[next]
      if (distance[row] >= this.shortest) return
      this.scan(this.assignment.columnOf[row], distance[row])
    }
  }

  /** Follows the entries of a column that lies at distance `base`. */
  private scan(column: number, base: number): void {
    const { start, neighbor, weight } = this.graph
    const { columnOf, rowLog, columnLog } = this.assignment
    const { distance } = this
    this.work += start[column + 1] - start[column]
    const own = columnLog[column]
    for (let p = start[column], end = start[column + 1]; p < end; p++) {
      const row = neighbor[p]
      const slack = -(weight[p] + own + rowLog[row])
      const length = slack > 0 ? base + slack : base
      if (length >= this.shortest || length >= distance[row]) continue
      this.parent[row] = column
      if (columnOf[row] === NONE) {
        this.freeRow = row
        this.shortest = length
        if (length === base) return
      } else this.reach(row, length, length === base)
    }
  }

  private reach(row: number, length: number, isFinal: boolean): void {
    const isWaiting = this.distance[row] < Infinity
    this.distance[row] = length
    if (isWaiting) {
      this.heap.promote(row)
      return
    }
    this.reached[this.reachedCount++] = row
    if (isFinal) this.settled[this.settledCount++] = row
    else this.heap.insert(row)
  }

  /** Takes all slack out of the path, and leaves none negative. */
  private updateDuals(root: number): void {
    const { columnOf, rowLog, columnLog } = this.assignment
    columnLog[root] += this.shortest
    for (let k = 0; k < this.settledCount; k++) {
      const row = this.settled[k]
      const gain = this.shortest - this.distance[row]
      if (gain <= 0) return
      rowLog[row] -= gain
      columnLog[columnOf[row]] += gain
    }
  }

  private flipPath(): void {
    for (let row = this.freeRow; row !== NONE; ) {
      const column = this.parent[row]
      const displaced = this.assignment.rowOf[column]
      pair(this.assignment, row, column)
      row = displaced
    }
  }
}
