/** HiGHS, as the npm package `highs` compiles it to WebAssembly. */
import { createRequire } from 'node:module'
import type { Outcome } from '../contenders/linear-programs.ts'
import { type Timed, timed } from '../harness/timing.ts'
import type { Program } from '../problems/programs.ts'
import { npmPeer } from './npm.ts'
import type { ScriptPeer } from './peer.ts'

export const HIGHS: ScriptPeer = npmPeer('highs')

/** Each solve gets a new model, since a second run would start from the optimal basis. */
export async function loadHighs(): Promise<(program: Program) => Timed<Outcome>> {
  const { default: load } = await import('highs')
  const highs = await load({ locateFile: () => createRequire(import.meta.url).resolve('highs/runtime'), print() {} })
  const { modelStatus, objectiveSense } = highs.constants
  return ({ sense, objective, offset, constraints, lower, upper }) => {
    const { rows: numRows, cols: numCols, colPtr: starts, rowIndex: indices, values } = constraints.A
    const model = highs.createModel({
      ...{ numRows, numCols, sense: objectiveSense[sense], offset, colCost: objective },
      ...{ colLower: lower, colUpper: upper, rowLower: constraints.lower, rowUpper: constraints.upper },
      matrix: { format: 'csc', numRows, numCols, starts, indices, values },
    })
    try {
      model.options.set({ output_flag: false })
      const { result, milliseconds } = timed(() => model.run())
      const status = Object.entries(modelStatus).find(([, code]) => code === result.modelStatus)?.[0] ?? 'unknown'
      return { result: { status, objective: model.getObjectiveValue() }, milliseconds }
    } finally {
      model.dispose()
    }
  }
}
