// A Gaussian field on a grid, given by its sparse precision Q. Its dense covariance Q⁻¹ is never formed.
import { add, cholesky, gallery, identity } from 'cholla'

const side = 30
const Q = add(gallery(`laplace2d:${side}`), identity(side ** 2), { beta: 0.05 })
const F = cholesky(Q)

const variances = F.selectedInverse().diagonal()
const { data, ld, cols: count } = F.sample({ as: 'precision', count: 2000, seed: 1 })

for (const [place, k] of Object.entries({ corner: 0, centre: (side * (side + 1)) / 2 })) {
  let squares = 0
  for (let j = 0; j < count; j++) squares += data[k + j * ld] ** 2
  console.log(`Variance at the ${place}: ${variances[k].toFixed(3)}, of the samples ${(squares / count).toFixed(3)}`)
}
