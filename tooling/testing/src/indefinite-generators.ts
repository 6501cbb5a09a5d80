/** Seeded indefinite sparse matrices whose inertia is known from how they are built. */
import type { DType, SparseMatrix } from '../../../packages/core/src/index.ts'
import { type Pair, seededRandom } from './dense-generators.ts'
import { randomSparseDefinite, sparseOf, storedEntries } from './sparse-generators.ts'

export interface SaddleShape {
  readonly unknowns: number
  /** At most `unknowns`. */
  readonly constraints: number
  /** Further constraints, each twice one of the others. */
  readonly repeated?: number
  readonly perColumn?: number
  /** What H is multiplied by. A small value makes its pivots fail, and so does 0 where there are as many constraints as unknowns. */
  readonly weight?: number
  readonly seed?: number
}

/**
 * [H Bᴴ; B 0] with H positive definite and B of rank `constraints`. It has `unknowns` positive eigenvalues,
 * `constraints` negative ones and `repeated` zeros.
 */
export function saddlePoint(dtype: DType, shape: SaddleShape): SparseMatrix {
  const { unknowns, constraints, repeated = 0, perColumn = 2, weight = 1, seed = 1 } = shape
  const random = seededRandom(seed + 77)
  const complex = dtype.startsWith('complex')
  const draw = (): Pair => [2 * random() - 1, complex ? 2 * random() - 1 : 0]
  const entries = storedEntries(randomSparseDefinite(dtype, unknowns, perColumn, seed))
  for (const entry of entries) entry[2] = [weight * entry[2][0], weight * entry[2][1]]
  for (let i = 0; i < constraints; i++) {
    // A dominant entry in a column of its own keeps the rows independent.
    const row = new Map(Array.from({ length: perColumn }, () => [Math.floor(random() * unknowns), draw()]))
    row.set(i, [1 + 2 * perColumn, 0])
    for (const [j, [re, im]] of row) {
      entries.push([unknowns + i, j, [re, im]])
      if (i < repeated) entries.push([unknowns + constraints + i, j, [2 * re, 2 * im]])
    }
  }
  const n = unknowns + constraints + repeated
  entries.sort((a, b) => a[1] - b[1] || a[0] - b[0])
  return sparseOf(dtype, n, n, entries, complex ? 'hermitian' : 'symmetric')
}
