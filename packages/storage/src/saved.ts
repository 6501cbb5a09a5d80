/** A packed, RFP, hybrid or band Cholesky factor in a factor file: the columns of L, whatever the layout. */
import type { StoredMatrix, Values } from '@cholla/core'
import { bytesPerEntry, checkChoice, checkFactorFits, zeros } from '@cholla/core/internal'
import { amountIn, type Codec, checkDiagonal, type Loading, loadedStats, runOf } from '@cholla/dense/internal'
import { factorEntries, factorFlops, scaledToFactor, workspaceFor } from './cholesky.ts'
import { restoreStoredCholesky, type StoredCholeskySnapshot } from './factor.ts'
import { copyEntries } from './layout/copy.ts'
import { layoutOf } from './layout/formats.ts'
import { boxOf, linesOfView, uniformLayout } from './layout/region.ts'
import { checkShape, type Shape, STORED_FORMATS, withData } from './shape.ts'

/** A format that runs along rows is then read in whole cache lines. */
const COLUMNS_AT_ONCE = 16

export const STORED_CHOLESKY_CODEC: Codec<StoredCholeskySnapshot> = {
  kind: 'stored-cholesky',
  save: ({ state: { shape, l, norm } }) => ({
    dtype: l.dtype,
    order: l.rows,
    fields: { ...layoutFields(shape), norm },
    arrays: {},
    values: columnRuns(l, 'out'),
  }),
  load(record, available, options): Loading {
    const { dtype, order } = record
    const shape = { ...layoutFields(record.fields), dtype, rows: order, cols: order } as Shape
    checkChoice('format', shape.format, STORED_FORMATS)
    checkShape('', shape)
    const empty = withData(shape, new Float64Array(0))
    checkFactorFits(bytesPerEntry(dtype) * factorEntries(empty), options)
    const execution = scaledToFactor(available, empty)
    const l = workspaceFor(execution, empty)
    const state = { shape, l, norm: amountIn(record, 'norm') }
    const stats = loadedStats({ nnzL: factorEntries(l), flops: factorFlops(l), bytes: l.data.byteLength }, execution)
    return {
      values: columnRuns(l, 'in'),
      finish: () => restoreStoredCholesky({ kind: 'stored-cholesky', state, stats }, execution),
    }
  },
}

function layoutFields(source: object): object {
  const names = ['format', 'triangle', 'transposed', 'blockSize', 'bandwidth', 'ld']
  return Object.fromEntries(Object.entries(source).filter(([name]) => names.includes(name)))
}

function* columnRuns(l: StoredMatrix, direction: 'in' | 'out'): Generator<Values> {
  const layout = layoutOf(l)
  const { dtype, order, bandwidth } = layout
  const buffer = zeros(dtype, bandwidth + COLUMNS_AT_ONCE, COLUMNS_AT_ONCE)
  for (let first = 0; first < order; first += COLUMNS_AT_ONCE) {
    const end = Math.min(order, first + COLUMNS_AT_ONCE)
    const buffered = uniformLayout(dtype, order, bandwidth, linesOfView(buffer, 'lower', first, first))
    const box = boxOf(first, order, first, end)
    if (direction === 'out') copyEntries(layout, buffered, box)
    for (let j = 0; j < end - first; j++) {
      const run = runOf(buffer, j, j, j + Math.min(bandwidth + 1, order - first - j))
      yield run
      checkDiagonal(dtype, run, false)
    }
    if (direction === 'in') copyEntries(buffered, layout, box)
  }
}
