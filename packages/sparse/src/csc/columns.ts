/** Tidying columns in place, once each entry is in the right one. */

export interface Columns {
  /** The numbers in one entry. */
  readonly width: number
  readonly colPtr: Int32Array
  readonly rowIndex: Int32Array
  readonly values: Float64Array
}

/** Moving an entry this far costs about as much as its share of a counting sort by rows, which misses the cache. */
const LONGEST_MOVE = 48

/** Sorts each column by insertion, keeping equal rows in order. Gives up, with false, if an entry has far to go. */
export function sortNearlySorted({ width, colPtr, rowIndex, values }: Columns): boolean {
  for (let j = 0; j + 1 < colPtr.length; j++) {
    const start = colPtr[j]
    for (let p = start + 1, end = colPtr[j + 1]; p < end; p++) {
      const i = rowIndex[p]
      if (rowIndex[p - 1] <= i) continue
      let to = p
      for (; to > start && rowIndex[to - 1] > i; to--) rowIndex[to] = rowIndex[to - 1]
      if (p - to > LONGEST_MOVE) return false
      rowIndex[to] = i
      for (let part = 0; part < width; part++) {
        const value = values[width * p + part]
        for (let q = p; q > to; q--) values[width * q + part] = values[width * (q - 1) + part]
        values[width * to + part] = value
      }
    }
  }
  return true
}

/** Adds up the entries that share a row of a sorted column, and closes the gaps. Gives the number of entries left. */
export function sumDuplicates({ width, colPtr, rowIndex, values }: Columns): number {
  let count = 0
  for (let j = 1, p = 0; j < colPtr.length; j++) {
    for (let end = colPtr[j], previous = -1; p < end; p++) {
      const i = rowIndex[p]
      if (i === previous) {
        for (let part = 0; part < width; part++) values[width * (count - 1) + part] += values[width * p + part]
        continue
      }
      if (count < p) {
        rowIndex[count] = i
        for (let part = 0; part < width; part++) values[width * count + part] = values[width * p + part]
      }
      count++
      previous = i
    }
    colPtr[j] = count
  }
  return count
}
