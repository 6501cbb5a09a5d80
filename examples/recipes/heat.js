// A square cools as its conductivity k(t) rises. Each step of Crank and Nicolson has a new matrix on the same pattern.
import { cholesky, multiply } from 'cholla'
import { squareMesh } from './square.js'

const [steps, end] = [20, 0.05]
const dt = end / steps
const conductivity = (t) => 1 + 10 * t

const { points, assemble } = squareMesh(60)
const builder = assemble({ mass: 1 })
const [M, A] = [builder.build(), builder.build()]
const F = cholesky(A)

let u = points.map(([x, y]) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y))
for (let step = 0; step < steps; step++) {
  builder.refill()
  assemble({ mass: 1, stiffness: (dt / 2) * conductivity((step + 0.5) * dt) }, builder)
  F.refactor(builder.buildInto(A))
  const halfway = F.solve(multiply(M, u))
  u = halfway.map((value, k) => 2 * value - u[k])
}

const exact = Math.exp(-2 * Math.PI ** 2 * (end + 5 * end ** 2))
console.log(`Temperature at the centre: ${Math.max(...u).toFixed(4)}, exactly ${exact.toFixed(4)}`)
