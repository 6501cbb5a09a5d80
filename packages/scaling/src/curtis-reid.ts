/**
 * Curtis and Reid's scaling minimises Σ (log |aᵢⱼ| + xᵢ + xⱼ)² over the nonzero entries. With E the pattern and D its
 * row counts, the normal equations are (D + E) x = −Σⱼ log |aᵢⱼ|. Conjugate gradients solve them, preconditioned by D.
 */
import { balance } from './factors.ts'
import { degreeOf, type Graph, type Limits, type LogScaling } from './graph.ts'

/** The equations can be singular, and then steps on a residual that is all rounding error diverge. */
const SMALLEST_REDUCTION = 1e-14

export function curtisReid(graph: Graph, { tolerance, maxIterations }: Limits): LogScaling {
  const { size } = graph
  const logs = new Float64Array(size)
  const direction = new Float64Array(size)
  const product = new Float64Array(size)
  // The preconditioned residual: minus the mean logarithm of each scaled row.
  const residual = negatedMeans(graph)
  const goal = Math.log2(1 + tolerance)
  let { largest, energy } = measure(graph, residual)
  const attainable = SMALLEST_REDUCTION * largest
  let previousEnergy = Infinity
  for (let iteration = 0; iteration < maxIterations && largest > Math.max(goal, attainable); iteration++) {
    const carried = energy / previousEnergy
    for (let k = 0; k < size; k++) direction[k] = residual[k] + carried * direction[k]
    const curvature = multiply(graph, direction, product)
    if (!(curvature > SMALLEST_REDUCTION * energy)) break
    const step = energy / curvature
    for (let k = 0; k < size; k++) {
      logs[k] += step * direction[k]
      residual[k] -= step * product[k]
    }
    previousEnergy = energy
    ;({ largest, energy } = measure(graph, residual))
  }
  balance(graph, logs)
  return { logs, converged: largest <= goal }
}

function negatedMeans({ size, start, weight }: Graph): Float64Array {
  const means = new Float64Array(size)
  for (let j = 0; j < size; j++) {
    let sum = 0
    for (let p = start[j]; p < start[j + 1]; p++) sum += weight[p]
    means[j] = -sum / Math.max(1, start[j + 1] - start[j])
  }
  return means
}

/** ‖z‖∞ and zᵀ D z. */
function measure(graph: Graph, z: Float64Array): { largest: number; energy: number } {
  let largest = 0
  let energy = 0
  for (let k = 0; k < z.length; k++) {
    largest = Math.max(largest, Math.abs(z[k]))
    energy += degreeOf(graph, k) * z[k] * z[k]
  }
  return { largest, energy }
}

/** Sets y = D⁻¹ (D + E) x, and returns xᵀ (D + E) x. */
function multiply({ size, start, neighbor }: Graph, x: Float64Array, y: Float64Array): number {
  let curvature = 0
  for (let j = 0; j < size; j++) {
    const degree = start[j + 1] - start[j]
    let sum = degree * x[j]
    for (let p = start[j]; p < start[j + 1]; p++) sum += x[neighbor[p]]
    y[j] = sum / Math.max(1, degree)
    curvature += sum * x[j]
  }
  return curvature
}
