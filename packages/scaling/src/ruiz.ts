/** Ruiz's equilibration: each sweep divides every row and column by the square root of its norm. */
import { allocate } from '@cholla/core/internal'
import { degreeOf, type Graph, type Limits, type LogScaling, largestIn } from './graph.ts'
import { assign, coversGraph } from './matching/assign.ts'
import { NONE } from './matching/assignment.ts'
import { Momentum } from './momentum.ts'

/** Brings the largest entry of every row near 1, so that sums can leave logarithms. Each sweep halves the logarithms. */
const ROUGH: Limits = { tolerance: 0.5, maxIterations: 30 }
/** A sweep moves a factor by less than 2¹², so in this many no entry that underflowed grows enough to matter. */
const SWEEPS_IN_ROUND = 32

export function ruizInfinity(graph: Graph, { tolerance, maxIterations }: Limits): LogScaling {
  const logs = new Float64Array(graph.size)
  const norms = new Float64Array(graph.size)
  const goal = Math.log2(1 + tolerance)
  for (let sweep = 0; ; sweep++) {
    const converged = logInfinityNorms(graph, logs, norms) <= goal
    if (converged || sweep === maxIterations) return { logs, converged, mates: new Int32Array(graph.size).fill(NONE) }
    for (let k = 0; k < graph.size; k++) logs[k] -= norms[k] / 2
  }
}

/** Fills `norms` for the rows that have entries, and returns the farthest from 0. */
function logInfinityNorms(graph: Graph, logs: Float64Array, norms: Float64Array): number {
  let farthest = 0
  for (let j = 0; j < graph.size; j++) {
    if (degreeOf(graph, j) === 0) continue
    norms[j] = largestIn(graph, j, logs) + logs[j]
    farthest = Math.max(farthest, Math.abs(norms[j]))
  }
  return farthest
}

/** Without a perfect matching the norms cannot all be 1 and the factors diverge, so one round is all that is made. */
export function ruizOne(graph: Graph, { tolerance, maxIterations }: Limits): LogScaling {
  const { logs } = ruizInfinity(graph, ROUGH)
  const moduli = allocate('float64', graph.weight.length)
  let momentum: Momentum | undefined
  for (let done = 0; ; done += SWEEPS_IN_ROUND) {
    const left = maxIterations - done
    scaledModuli(graph, logs, moduli)
    const limits = { tolerance, maxIterations: Math.min(left, SWEEPS_IN_ROUND) }
    const converged = sweepRound(graph, moduli, logs, limits, momentum)
    if (converged || left <= SWEEPS_IN_ROUND) return { logs, converged }
    if (done === 0 && !coversGraph(graph, assign(graph))) return { logs, converged }
    momentum ??= new Momentum(graph.size)
  }
}

function scaledModuli({ size, start, neighbor, weight }: Graph, logs: Float64Array, moduli: Float64Array): void {
  for (let j = 0; j < size; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      moduli[p] = Math.exp(Math.LN2 * (weight[p] + logs[neighbor[p]] + logs[j]))
    }
  }
}

/** Equilibrates `moduli` in plain arithmetic, adds the outcome to `logs`, and tells whether it met the tolerance. */
function sweepRound(
  graph: Graph,
  moduli: Float64Array,
  logs: Float64Array,
  limits: Limits,
  momentum?: Momentum,
): boolean {
  const factors = new Float64Array(graph.size).fill(1)
  const norms = factors.slice()
  let error = oneNorms(graph, moduli, factors, norms)
  for (let sweep = 0; sweep < limits.maxIterations && error > limits.tolerance; sweep++) {
    if (momentum) momentum.sweep(factors, norms)
    else for (let k = 0; k < graph.size; k++) factors[k] /= Math.sqrt(norms[k])
    error = oneNorms(graph, moduli, factors, norms)
  }
  for (let k = 0; k < graph.size; k++) logs[k] += Math.log2(factors[k])
  return error <= limits.tolerance
}

/** Fills `norms` for the rows that have entries, and returns the largest distance from 1. */
function oneNorms(graph: Graph, moduli: Float64Array, factors: Float64Array, norms: Float64Array): number {
  const { size, start, neighbor } = graph
  let error = 0
  for (let j = 0; j < size; j++) {
    if (start[j] === start[j + 1]) continue
    let sum = 0
    for (let p = start[j], end = start[j + 1]; p < end; p++) sum += moduli[p] * factors[neighbor[p]]
    norms[j] = sum * factors[j]
    error = Math.max(error, Math.abs(norms[j] - 1))
  }
  return error
}
