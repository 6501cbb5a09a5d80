/**
 * Column approximate minimum degree, after Davis, Gilbert, Larimore and Ng (ACM Trans. Math. Software 30, 2004).
 *
 * The graph of AᴴA is a union of cliques, one for each row of A. A quotient graph holds a clique as an element, so with
 * the rows as its first elements, minimum degree orders AᴴA in the room that A takes. Its merged variables are the
 * supercolumns, and its absorbed elements are the rows that a pivot row covers.
 */
import type { SparseMatrix } from '@cholla/core'
import { allocateIndices, canonical, checkSparse, toGeneral } from '@cholla/sparse/internal'
import { enlist } from '../amd/degree-lists.ts'
import { checkRoom, eliminateAll } from '../amd/minimum-degree.ts'
import { Field, NONE, type QuotientGraph, RECORD } from '../amd/quotient-graph.ts'
import { stepsOn } from '../compiled.ts'
import { roomFor } from '../graph.ts'
import { withArena } from '../portable/lend.ts'
import { columnsLeftOut, type Incidence, incidenceOf } from './incidence.ts'

/**
 * A column ordering of a matrix of any shape: a permutation q for which the Cholesky factor of A(:, q)ᴴ A(:, q) has few
 * entries. That factor bounds R in a QR factorization, and U in an LU factorization with any row interchanges.
 */
export function colamd(A: SparseMatrix): Int32Array {
  checkSparse('A', A)
  const pattern = toGeneral(canonical(A))
  const incidence = incidenceOf(pattern)
  const leftOut = columnsLeftOut(pattern, incidence)
  const total = A.cols - leftOut.length
  checkRoom(incidence)
  const order = allocateIndices(A.cols)
  withArena(roomFor({ colPtr: incidence.start, rowIndex: pattern.rowIndex }), (arena) => {
    const whole = stepsOn(arena).quotientGraphOf(incidence, incidence.n, arena.take(incidence.n), arena)
    const q = { ...whole, total, weightLeft: total }
    makeRowsElements(q, incidence)
    enlistColumns(q, incidence)
    eliminateAll(q, { arena })
    order.set(q.order.subarray(0, total))
  })
  order.set(leftOut, total)
  return order
}

function makeRowsElements({ nodes }: QuotientGraph, { n, cols }: Incidence): void {
  for (let row = RECORD * cols; row < RECORD * n; row += RECORD) {
    nodes[row + Field.Weight] = 0
    nodes[row + Field.Size] = nodes[row + Field.Variables]
    nodes[row + Field.MeasuredFor] = NONE
  }
}

/** The first bound on the degree of a column is Σ (|row| − 1) over its rows. */
function enlistColumns(q: QuotientGraph, { cols, start, neighbours }: Incidence): void {
  const { nodes } = q
  for (let j = cols - 1; j >= 0; j--) {
    if (start[j] === start[j + 1]) continue
    let degree = 0
    for (let at = start[j]; at < start[j + 1]; at++) degree += start[neighbours[at] + 1] - start[neighbours[at]] - 1
    nodes[RECORD * j + Field.Variables] = 0
    nodes[RECORD * j + Field.Elements] = start[j + 1] - start[j]
    enlist(q, RECORD * j, Math.min(degree, q.total - 1))
  }
}
