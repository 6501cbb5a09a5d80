/** A sparse LU factor in a factor file. Its first `refactor` chooses the matching and the pivots afresh. */

import type { Values } from '@cholla/core'
import { arrayTypeOf, checkChoice, checkedPermutation, checkFactorFits, widthOf } from '@cholla/core/internal'
import {
  amountIn,
  arrayIn,
  type Codec,
  demand,
  type FactorRecord,
  type Loading,
  loadedStats,
  type Saving,
} from '@cholla/dense/internal'
import { inversePermutation } from '@cholla/sparse/internal'
import { ORDERING_NAMES, patternIn, rises } from '@cholla/symbolic/internal'
import { type History, outcomeOf, restoreSparseLu, type SparseLuSnapshot } from './factor.ts'
import { optionsOf, type SparseLuOptions, settingsOf } from './options.ts'
import { bytesFor, type Lines, newTriangles, type Triangles } from './triangles/triangles.ts'

export const SPARSE_LU_CODEC: Codec<SparseLuSnapshot> = {
  kind: 'sparse-lu',
  save({ state: { settings, triangles, norm, last } }): Saving {
    const { dtype, count: n, rowOrder, columnOrder, rowScale, columnScale, lower, upper } = triangles
    const { ordering, ...options } = optionsOf(settings)
    const linesOf = (name: string, { start, index }: Lines): FactorRecord['arrays'] => ({
      [`${name}.start`]: start.subarray(0, n + 1),
      [`${name}.index`]: index.subarray(0, start[n]),
    })
    return {
      dtype,
      order: n,
      fields: {
        options: { ...options, ordering: typeof ordering === 'string' ? ordering : undefined },
        norm,
        ...(last && { method: last.method, ordering: last.ordering, growthFactor: last.growthFactor }),
      },
      arrays: {
        ...{ rowOrder, columnOrder, rowScale, columnScale, ...linesOf('lower', lower), ...linesOf('upper', upper) },
        ...(last && { colPtr: last.pattern.colPtr, rowIndex: last.pattern.rowIndex }),
        ...(ordering instanceof Int32Array && { ordering }),
      },
      values: runsOf(triangles),
    }
  },

  load(record, execution, { maxFactorBytes }): Loading {
    const { dtype, order: n, fields, arrays } = record
    const options = { ...(fields.options as SparseLuOptions), ...(arrays.ordering && { ordering: arrays.ordering }) }
    const settings = settingsOf(n, { ...options, maxFactorBytes })
    const [rowOrder, columnOrder] = ['rowOrder', 'columnOrder'].map((name) =>
      checkedPermutation(name, arrayIn(record, name, Int32Array), n),
    )
    const [rowScale, columnScale] = ['rowScale', 'columnScale'].map((name) => arrayIn(record, name, Float64Array, n))
    demand(
      [rowScale, columnScale].every((scales) => scales.every((scale) => scale > 0)),
      'a scale is not positive',
    )
    const [lower, upper] = [linesIn(record, 'lower', rowOrder), linesIn(record, 'upper', columnOrder)]
    checkFactorFits(bytesFor(dtype, n, n + lower.index.length + upper.index.length), settings)
    const triangles = {
      ...newTriangles(dtype, n),
      rowOrder,
      columnOrder,
      rowScale,
      columnScale,
      lower,
      upper,
      count: n,
    }
    const state = { settings, triangles, norm: amountIn(record, 'norm'), last: arrays.colPtr && historyIn(record) }
    const stats = loadedStats(outcomeOf(triangles, execution, 1), execution)
    return { values: runsOf(triangles), finish: () => restoreSparseLu({ kind: 'sparse-lu', state, stats }, execution) }
  },
}

function* runsOf({ dtype, count, pivots, lower, upper }: Triangles): Generator<Values> {
  const width = widthOf(dtype)
  yield pivots
  for (let k = 0; k < count; k++)
    demand(pivots[width * k] !== 0 || pivots[width * k + width - 1] !== 0, 'a pivot is zero')
  for (const { start, values } of [lower, upper]) yield values.subarray(0, width * start[count])
}

/** Line k may hold each row, or column, of a later pivot once. */
function linesIn(record: FactorRecord, name: string, order: Int32Array): Lines {
  const { dtype, order: n } = record
  const given = arrayIn(record, `${name}.start`, Int32Array, n + 1)
  const index = arrayIn(record, `${name}.index`, Int32Array)
  demand(rises(given, index.length, 0), `the lines of its ${name} factor overlap`)
  const placeOf = inversePermutation(order)
  const lastLine = new Int32Array(n).fill(-1)
  for (let k = 0, p = 0; k < n; k++) {
    for (; p < given[k + 1]; lastLine[index[p++]] = k) {
      demand(placeOf[index[p]] > k && lastLine[index[p]] !== k, 'a factor has an index that is out of place')
    }
  }
  const start = new Int32Array(n + 2).fill(index.length)
  start.set(given)
  return { start, index, values: new (arrayTypeOf(dtype))(widthOf(dtype) * index.length) }
}

function historyIn(record: FactorRecord): History {
  const { method, ordering } = record.fields
  checkChoice('method', method, ['multifrontal', 'markowitz', 'band', 'triangular'] as const)
  if (ordering !== undefined) checkChoice('ordering', ordering, ORDERING_NAMES)
  const pattern = { rows: record.order, cols: record.order, ...patternIn(record, false) }
  return { pattern, method, ordering, growthFactor: amountIn(record, 'growthFactor') }
}
