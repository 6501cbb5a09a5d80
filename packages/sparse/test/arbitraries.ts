import { ALL_DTYPES, entryAt, randomSparse } from '@cholla/testing'
import fc from 'fast-check'

export const anyDType = fc.constantFrom(...ALL_DTYPES)

export const anySparse = fc
  .record({
    dtype: anyDType,
    rows: fc.nat(12),
    cols: fc.nat(12),
    entries: fc.nat(6),
    seed: fc.nat(),
    symmetry: fc.constantFrom('general', 'symmetric', 'hermitian'),
  })
  .map(({ dtype, rows, cols, entries, seed, symmetry }) =>
    randomSparse(dtype, rows, symmetry === 'general' ? cols : rows, entries, seed, symmetry),
  )

/** The entries of a dense matrix as nested arrays, with −0 as 0. */
export function entriesOf(a) {
  return Array.from({ length: a.rows }, (_, i) =>
    Array.from({ length: a.cols }, (_, j) => entryAt(a, i, j).map((part) => part + 0)),
  )
}
