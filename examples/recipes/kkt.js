// Minimise xᵀ H x / 2 subject to Σ x = 1, where H is indefinite. With n unknowns and m constraints, the stationary
// point is a minimum only if the KKT matrix has n positive eigenvalues and m negative ones.
import { fromBlocks, fromDiagonals, solve, sparse, transpose } from 'cholla'

const n = 100
const all = Array.from({ length: n }, (_, k) => k)
const J = sparse({ rows: 1, cols: n, row: all.map(() => 0), col: all, values: all.map(() => 1) })

for (const first of [-0.005, -0.05]) {
  const H = fromDiagonals({ rows: n, cols: n, offsets: [0], diagonals: [all.map((k) => (k === 0 ? first : 1))] })
  const K = fromBlocks([
    [H, transpose(J)],
    [J, null],
  ])
  const { x, inertia } = solve(K, [...all.map(() => 0), 1])
  const kind = inertia.positive === n && inertia.negative === 1 ? 'a minimum' : 'a saddle'
  const exact = 1 / (1 + first * (n - 1))
  console.log(
    `Inertia ${inertia.positive}, ${inertia.negative} shows ${kind}: ${x[0].toFixed(4)}, exactly ${exact.toFixed(4)}`,
  )
}
