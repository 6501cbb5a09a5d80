/** Q and R as the caller sees them: in the order that was asked for, with the dependent columns last. */
import type { SparseMatrix } from '@cholla/core'
import { csc, inversePermutation, transposeStored } from '@cholla/sparse/internal'
import type { Pass } from './fronts/factor.ts'
import { transposedUpper } from './fronts/upper.ts'

/** The columns of A as R has them. */
export function permutationOf({ analysis, dependent }: Pass): Int32Array {
  const isDependent = new Uint8Array(analysis.permutation.length)
  for (const j of dependent) isDependent[j] = 1
  const permutation = new Int32Array(isDependent.length)
  const next = [0, permutation.length - dependent.length]
  for (const j of analysis.permutation) permutation[next[isDependent[j]]++] = j
  return permutation
}

/** For each row of Qᴴ b, the row of b in which the reflections leave it. */
export function rowOrderOf(pass: Pass): Int32Array {
  const { independent, homes, analysis } = pass
  const placeOf = inversePermutation(permutationOf(pass))
  const order = new Int32Array(analysis.rows.original.length)
  const isTaken = new Uint8Array(order.length)
  for (let k = 0; k < homes.length; k++) {
    order[placeOf[independent[k]]] = homes[k]
    isTaken[homes[k]] = 1
  }
  for (let i = 0, next = homes.length; i < order.length; i++) if (!isTaken[i]) order[next++] = i
  return order
}

/** The first min(m, n) rows of R. */
export function arrangedUpper(pass: Pass): SparseMatrix {
  const placeOf = inversePermutation(permutationOf(pass))
  const renumbered = (a: SparseMatrix, rows: number, rowOf: (row: number) => number): SparseMatrix =>
    transposeStored(csc(a.dtype, { ...a, rows, rowIndex: a.rowIndex.map(rowOf) }, a.values, 'general'))
  const byColumns = renumbered(transposedUpper(pass), placeOf.length, (j) => placeOf[j])
  const rows = Math.min(pass.analysis.rows.original.length, placeOf.length)
  // Transposing twice sorts the rows.
  return transposeStored(renumbered(byColumns, rows, (i) => placeOf[pass.independent[i]]))
}
