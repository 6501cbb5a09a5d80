/** A packed, RFP, hybrid or band Cholesky factor in a factor file: the columns of L, whatever the layout. */
import type { StoredMatrix, Values } from '@cholla/core'
import { bytesPerEntry, checkChoice, checkFactorFits, STORED_FORMATS } from '@cholla/core/internal'
import { amountIn, type Codec, checkDiagonal, type Loading, loadedStats, runOf } from '@cholla/dense/internal'
import { factorEntries, factorFlops, scaledToFactor, workspaceFor } from './cholesky.ts'
import { restoreStoredCholesky, type StoredCholeskySnapshot } from './factor.ts'
import { BUFFERED_COLUMNS, ColumnBuffer } from './layout/columns.ts'
import { layoutOf } from './layout/formats.ts'
import { checkShape, type Shape, withData } from './shape.ts'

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
  const buffer = new ColumnBuffer(layoutOf(l))
  for (let first = 0; first < l.rows; first += BUFFERED_COLUMNS) {
    if (direction === 'out') buffer.load(first)
    for (let j = first; j < Math.min(l.rows, first + BUFFERED_COLUMNS); j++) {
      const column = buffer.column(j)
      const run = runOf(column, 0, 0, column.rows)
      yield run
      checkDiagonal(l.dtype, run, false)
    }
    if (direction === 'in') buffer.store(first)
  }
}
