// The lowest modes of a square membrane: K x = ω² M x. Some frequencies belong to two modes.
import { eigs } from 'cholla'
import { squareMesh } from './square.js'

const { assemble } = squareMesh(60)
const [K, M] = [{ stiffness: 1 }, { mass: 1 }].map((weights) => assemble(weights).build())
const { values, converged, reason } = eigs(K, { B: M, sigma: 0, count: 6 })
if (!converged) throw new Error(`eigs stopped with '${reason}'`)

const exact = [1, 2, 3].flatMap((i) => [1, 2, 3].map((j) => Math.PI * Math.hypot(i, j))).sort((a, b) => a - b)
for (const [k, value] of values.entries())
  console.log(`Mode ${k + 1}: ω = ${Math.sqrt(value).toFixed(3)}, exactly ${exact[k].toFixed(3)}`)
