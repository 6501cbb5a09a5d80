import { allEntries, entryAt, randomSparse, sparseOf, storedEntries, tabulate } from '@cholla/testing'
import { bicg, bicgstab, bicgstabl, cgs, gmres, lsqr, minres, pcg, qmr, symmlq, tfqmr } from '../src/index.ts'

export const GENERAL = Object.entries({ gmres, bicg, bicgstab, bicgstabl, cgs, qmr, tfqmr, lsqr })
export const METHODS = [...Object.entries({ pcg, minres, symmlq }), ...GENERAL]

/** Unsymmetric, with a diagonal that is strong enough for every method. */
export function dominant(dtype, n: number, seed = 1) {
  const diagonal = Array.from({ length: n }, (_, j) => [j, j, [4, 1]])
  return sparseOf(dtype, n, n, [...storedEntries(randomSparse(dtype, n, n, 3, seed)), ...diagonal])
}

export function full(a) {
  const sums = new Map()
  for (const [i, j, [re, im]] of allEntries(a)) {
    const [oldRe, oldIm] = sums.get(i + j * a.rows) ?? [0, 0]
    sums.set(i + j * a.rows, [oldRe + re, oldIm + im])
  }
  return tabulate(a.dtype, a.rows, a.cols, (i, j) => sums.get(i + j * a.rows) ?? [0, 0])
}

/** ‖b − A x‖₂ / ‖b‖₂ for a sparse `a` and dense columns, in double precision. */
export function residualOf(a, x, b): number {
  const r = Array.from({ length: a.rows }, (_, i) => entryAt(b, i, 0))
  const size = Math.hypot(...r.flat())
  for (const [i, j, [re, im]] of allEntries(a)) {
    const [xRe, xIm] = entryAt(x, j, 0)
    r[i] = [r[i][0] - re * xRe + im * xIm, r[i][1] - re * xIm - im * xRe]
  }
  return Math.hypot(...r.flat()) / size
}

/** The nonzeros of a dense matrix. */
export function compressed(a) {
  const all = Array.from({ length: a.rows * a.cols }, (_, k) => [k % a.rows, Math.floor(k / a.rows)])
  const entries = all.map(([i, j]) => [i, j, entryAt(a, i, j)])
  return sparseOf(
    a.dtype,
    a.rows,
    a.cols,
    entries.filter(([, , value]) => value.some(Boolean)),
  )
}
