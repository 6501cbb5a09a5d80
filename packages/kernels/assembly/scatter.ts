import { Real } from './dtype'
import { ENTRY, imaginaryAt, realAt, setEntry, VECTOR } from './entries'
import { TEMPORARY } from './layout'
import { View } from './view'

/** From this mean length on, adding runs of consecutive rows by vectors beats adding entry by entry. */
const LONG_RUN = 12

function indexAt(indices: i32, k: i32): i32 {
  return load<i32>(indices + (k << 2))
}

function addEntry(to: i32, from: i32): void {
  setEntry(to, realAt(to) + realAt(from), imaginaryAt(to) + imaginaryAt(from))
}

/** Adds entry (i, j) of the part of `source` to entry (rows[i], cols[j]) of the matrix at `origin`. */
export function scatterAdd(source: View, rows: i32, cols: i32, origin: i32, across: i32): void {
  const runs = source.rows < LONG_RUN ? source.rows : listRunEnds(rows, source.rows)
  for (let j = 0, run = 0; j < source.cols; j++) {
    const from = source.at + j * source.across
    const to = origin + indexAt(cols, j) * across
    const height = source.rows
    let i = source.firstRow(j)
    if (runs * LONG_RUN > height) {
      for (; i < height; i++) inline.always(addEntry(to + indexAt(rows, i) * ENTRY, from + i * ENTRY))
    } else if (i < height) {
      while (indexAt(TEMPORARY, run) <= i) run++
      for (let next = run; i < height; next++) {
        const end = indexAt(TEMPORARY, next)
        addRun(to + indexAt(rows, i) * ENTRY, from + i * ENTRY, from + end * ENTRY)
        i = end
      }
    }
  }
}

/** Lists where each run of consecutive indices ends, and counts the runs. */
function listRunEnds(indices: i32, count: i32): i32 {
  let runs = 0
  for (let k = 1; k < count; k++) {
    store<i32>(TEMPORARY + (runs << 2), k)
    runs += i32(indexAt(indices, k) !== indexAt(indices, k - 1) + 1)
  }
  store<i32>(TEMPORARY + (runs << 2), count)
  return runs + 1
}

function addRun(to: i32, from: i32, end: i32): void {
  for (; from + VECTOR <= end; from += VECTOR, to += VECTOR) {
    v128.store(to, v128.add<Real>(v128.load(to), v128.load(from)))
  }
  for (; from < end; from += ENTRY, to += ENTRY) inline.always(addEntry(to, from))
}
