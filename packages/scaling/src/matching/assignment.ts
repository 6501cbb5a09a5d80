/** The mate of a vertex that has none. */
export const NONE = -1

/**
 * A matching with its duals, indexed by vertex. The slack of an entry, −(log |aᵢⱼ| + rowLog[i] + columnLog[j]), is 0
 * where it is matched and nowhere negative, which proves that no matching of the same rows and columns is better.
 */
export interface Assignment {
  readonly rowOf: Int32Array
  readonly columnOf: Int32Array
  readonly rowLog: Float64Array
  readonly columnLog: Float64Array
}

export function emptyAssignment(size: number): Assignment {
  return {
    rowOf: new Int32Array(size).fill(NONE),
    columnOf: new Int32Array(size).fill(NONE),
    rowLog: new Float64Array(size),
    columnLog: new Float64Array(size),
  }
}

export function pair({ rowOf, columnOf }: Assignment, row: number, column: number): void {
  rowOf[column] = row
  columnOf[row] = column
}
