/** Linear programs whose answers are known by construction. */
import { sparse } from 'cholla'
import type { Program, ProgramSource } from './programs.ts'

/** Two transportation problems with about `variables` routes. The second asks for more than is supplied. */
export function transportation(variables: number): ProgramSource[] {
  const k = Math.max(2, Math.round(Math.sqrt(variables)))
  const [objective, sides] = [new Float64Array(k * k), new Float64Array(2 * k)]
  const [row, col]: number[][] = [[], []]
  let optimum = 0
  for (let i = 0; i < k; i++) {
    for (let j = 0; j < k; j++) {
      // c = Aᵀy + z, where z ≥ 0 vanishes on the routes in use, makes that flow optimal.
      const route = i * k + j
      const flow = j === i || j === i + 1 ? 2 + Math.cos(route) : 0
      objective[route] = 3 + Math.sin(i) + Math.cos(j) + (flow > 0 ? 0 : 1.5 + Math.sin(route))
      optimum += objective[route] * flow
      sides[i] += flow
      sides[k + j] += flow
      row.push(i, k + j)
      col.push(route, route)
    }
  }
  const A = sparse({ rows: 2 * k, cols: k * k, row, col, values: new Float64Array(row.length).fill(1) })
  const program = (sides: Float64Array): Program => ({
    sense: 'minimize',
    objective,
    offset: 0,
    constraints: { A, lower: sides, upper: sides },
    lower: new Float64Array(k * k),
    upper: new Float64Array(k * k).fill(Infinity),
  })
  const name = `transport ${k} × ${k}`
  const short = sides.map((side, i) => (i < k ? side : side + 1))
  return [
    { name, reference: { status: 'optimal', objective: optimum }, load: () => program(sides) },
    { name: `${name}, short`, reference: { status: 'infeasible' }, load: () => program(short) },
  ]
}
