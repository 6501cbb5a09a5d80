import type { SparseMatrix } from '@cholla/core'
import { checkSquare } from '@cholla/core/internal'
import { curtisReid } from './curtis-reid.ts'
import { diagonalScaling } from './diagonal.ts'
import { Factors, type Scaling } from './factors.ts'
import { checkedMatrix, type Graph, graphOf, type LogScaling } from './graph.ts'
import { matchingScaling } from './matching/matching.ts'
import { type CheckedStep, checkedSteps, type ScalingMethod } from './method.ts'
import { ruizInfinity, ruizOne } from './ruiz.ts'

/** Row and column factors for `a`, by one method or by several in turn. They are equal for symmetric storage. */
export function computeScaling(a: SparseMatrix, method: ScalingMethod = 'matching'): Scaling {
  const steps = checkedSteps(method)
  const graph = graphOf(checkedMatrix(a))
  for (const step of steps) {
    if (step.method === 'diagonal' || step.method === 'ruiz-one') checkSquare(`For '${step.method}' scaling, A`, a)
  }
  const factors = new Factors(graph)
  for (const [index, step] of steps.entries())
    factors.add(runStep(graph, step, factors.logs), index + 1 === steps.length)
  return factors.scalingOf(a)
}

/** What `step` adds to the logarithms so far, by which `graph` is already scaled. */
function runStep(graph: Graph, step: CheckedStep, soFar: Float64Array): LogScaling {
  switch (step.method) {
    case 'matching':
      return matchingScaling(graph)
    case 'curtis-reid':
      return curtisReid(graph, step)
    case 'ruiz-infinity':
      return ruizInfinity(graph, step)
    case 'ruiz-one':
      return ruizOne(graph, step)
    case 'diagonal':
      return diagonalScaling(graph)
    case 'power-of-two':
      // The distance to the nearest whole number is exact, so the sum is whole.
      return { logs: soFar.map((log) => Math.round(log) - log), converged: true }
  }
}
