/** From a caller's indices, in any form that `sparse` takes, to the checked row and column of each entry, from 0. */
import { ChollaError } from '@cholla/core'
import { checkChoice, checkCount, describe, invalidArgument, isList } from '@cholla/core/internal'
import { isIndexArray } from '../csc/check.ts'
import type { Positions } from '../csc/compress.ts'
import { allocateIndices, columnIndices } from '../csc/csc.ts'
import type { CompressedPositions, IndexBase, TripletPositions } from './init.ts'

export function positionsOf(init: TripletPositions | CompressedPositions, rows: number, cols: number): Positions {
  const { base = 0 } = init
  checkBase(base)
  if (isCompressed(init)) {
    checkChoice('With indptr and indices, format', init.format, ['csr', 'csc'])
    const indices = checkedIndices('indices', init.indices, init.format === 'csr' ? cols : rows, base)
    const lines = expandPointers(init, init.format === 'csr' ? rows : cols, base)
    return init.format === 'csr' ? { row: lines, col: indices } : { row: indices, col: lines }
  }
  const row = checkedIndices('row', init.row, rows, base)
  const col = checkedIndices('col', init.col, cols, base)
  if (col.length !== row.length) throw invalidArgument('col', `as long as row, which has ${row.length}`, init.col)
  return { row, col }
}

export function checkBase(base: unknown): asserts base is IndexBase {
  if (base !== 0 && base !== 1) throw invalidArgument('base', '0 or 1', base)
}

/** A bigint as a number, and anything else as it is. */
export function withoutBigInt(value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value
}

function isCompressed(init: TripletPositions | CompressedPositions): init is CompressedPositions {
  return Reflect.get(init, 'indptr') !== undefined || init.format === 'csr' || init.format === 'csc'
}

/** The row (CSR) or column (CSC) of each entry. */
function expandPointers({ format, indptr, indices }: CompressedPositions, lines: number, base: IndexBase): Int32Array {
  if (!isList(indptr) || indptr.length !== lines + 1) {
    const reason = `one more than the ${format === 'csr' ? 'rows' : 'columns'}, for format '${format}'`
    throw invalidArgument('indptr', `an array of length ${lines + 1} (${reason})`, indptr)
  }
  if (withoutBigInt(indptr[0]) !== base) throw invalidArgument('indptr[0]', `${base}, since base is ${base}`, indptr[0])
  if (withoutBigInt(indptr[lines]) !== indices.length + base) {
    const expected = `${indices.length + base}, since indices has ${indices.length} entries`
    throw invalidArgument(`indptr[${lines}]`, expected, indptr[lines])
  }
  const starts = checkedIndices('indptr', indptr, indices.length + 1, base)
  for (let k = 1; k <= lines; k++) {
    if (starts[k] < starts[k - 1]) throw invalidArgument(`indptr[${k}]`, `${indptr[k - 1]} or more`, indptr[k])
  }
  return columnIndices({ cols: lines, colPtr: starts })
}

/** `indices` counted from 0, each below `limit`: the same array if it is just that. */
function checkedIndices(name: string, indices: unknown, limit: number, base: IndexBase): Int32Array {
  if (!isList(indices)) throw invalidArgument(name, 'an array or typed array of whole numbers', indices)
  checkCount(`${name}.length`, indices.length)
  const result = base === 0 && isIndexArray(indices) ? indices : allocateIndices(indices.length)
  for (let k = 0; k < indices.length; k++) {
    const index = withoutBigInt(indices[k])
    if (typeof index !== 'number' || !Number.isInteger(index) || index < base || index >= limit + base) {
      throw badIndex(`${name}[${k}]`, indices[k], limit, base)
    }
    if (result !== indices) result[k] = index - base
  }
  return result
}

function badIndex(name: string, index: unknown, limit: number, base: IndexBase): ChollaError {
  const range = base === 0 ? `below ${limit}, counting from 0` : `from 1 to ${limit}, since base is 1`
  const hint = base === 0 && withoutBigInt(index) === limit ? '. If the indices count from 1, pass base: 1' : ''
  return new ChollaError('INVALID_ARGUMENT', `${name} must be a whole number ${range}, got ${describe(index)}${hint}`)
}
