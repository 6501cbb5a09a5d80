import { GraphBuilder, type TaskGraph } from '@cholla/scheduler'
import fc from 'fast-check'

/** A graph as plain lists, for checks that owe nothing to the builder. */
export interface Dag {
  costs: number[]
  after: number[][]
}

const cost = fc.oneof(fc.nat(3), fc.double({ min: 0, max: 1e12, noNaN: true }))

export const dags: fc.Arbitrary<Dag> = fc
  .array(fc.tuple(cost, fc.array(fc.nat(), { maxLength: 4 })), { maxLength: 120, size: 'max' })
  .map((tasks) => ({
    costs: tasks.map(([cost]) => cost),
    after: tasks.map(([, picks], task) => (task === 0 ? [] : picks.map((pick) => pick % task))),
  }))

/** Layers of `width` tasks, each of which waits for two of the layer before. */
export function lattice(count: number, width: number): Dag {
  const after = Array.from({ length: count }, (_, task) => {
    const layer = task - (task % width) - width
    return layer < 0 ? [] : [task - width, layer + ((task + 1) % width)]
  })
  return { costs: after.map((_, task) => 1 + ((task * 7919) % 13)), after }
}

export function build({ costs, after }: Dag): TaskGraph {
  const builder = new GraphBuilder()
  for (let task = 0; task < costs.length; task++) builder.add(costs[task], after[task])
  return builder.finish()
}

export function independent(count: number): TaskGraph {
  return build(lattice(count, count))
}
