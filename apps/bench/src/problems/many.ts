/**
 * Many right-hand sides. They are too large to pass between processes, so each solver makes them from b, and hands back
 * X w for weights w. That must solve A x = B w, which a wrong, missing or misplaced column spoils.
 */
import type { Values } from '@cholla/core'
import type { System } from './system.ts'

/** Column j steps through b with a stride of j + 1. */
function entry(b: Values, i: number, j: number): number {
  return b[(i * (j + 1) + j) % b.length]
}

export function manyRightHandSides(b: Values, columns: number): Float64Array {
  const all = new Float64Array(b.length * columns)
  for (let j = 0; j < columns; j++) for (let i = 0; i < b.length; i++) all[i + j * b.length] = entry(b, i, j)
  return all
}

/** Column j has the weight j + 1. */
export function weightedSum(columns: Values, length: number): Float64Array {
  const sum = new Float64Array(length)
  for (let j = 0; j * length < columns.length; j++) {
    for (let i = 0; i < length; i++) sum[i] += (j + 1) * columns[i + j * length]
  }
  return sum
}

/** The system that the weighted sum of the solutions solves. */
export function weightedSystem(system: System, columns: number): System {
  const b = new Float64Array(system.b.length)
  for (let j = 0; j < columns; j++) for (let i = 0; i < b.length; i++) b[i] += (j + 1) * entry(system.b, i, j)
  return { ...system, b }
}
