/** Checks the caller's problem, and makes a model of it. */
import { ChollaError, dense } from '@cholla/core'
import {
  checkChoice,
  checkNumbers,
  checkObject,
  checkOptionKeys,
  invalidArgument,
  isList,
  nonFiniteEntry,
} from '@cholla/core/internal'
import { dropEntries, fromBlocks, sparse, toTriplets } from '@cholla/sparse'
import type { Bound, Constraints, LinearProgram } from '../interface.ts'
import { largest, powerOfTwoNear, tabulate } from '../vectors.ts'
import type { Model, Range, RealMatrix } from './model.ts'

const FIELDS = ['objective', 'sense', 'offset', 'constraints', 'lower', 'upper', 'name', 'rowNames', 'columnNames']

/** The model's objective is the caller's over `unit`, which is negative to maximise, and small if all costs are. */
export function modelOf(problem: LinearProgram): Model & { unit: number } {
  checkObject('problem', problem)
  checkOptionKeys(problem, FIELDS, 'A linear program')
  const { objective, sense = 'minimize', offset = 0, constraints = [] } = problem
  checkChoice('sense', sense, ['minimize', 'maximize'])
  checkNumbers('objective', objective)
  if (!Number.isFinite(offset)) throw invalidArgument('offset', 'a finite number', offset)
  const given = new Float64Array(objective)
  const bad = given.findIndex((value) => !Number.isFinite(value))
  if (bad >= 0) throw new ChollaError('NON_FINITE', `objective[${bad}] is ${objective[bad]}`)
  const unit = (sense === 'minimize' ? 1 : -1) * Math.min(1, powerOfTwoNear(largest(given) || 1))

  const n = given.length
  const blocks = Array.isArray(constraints)
    ? constraints.map((block, k) => blockOf(`constraints[${k}]`, block, n))
    : [blockOf('constraints', constraints as Constraints, n)]
  const joined = (side: keyof Range): Float64Array => Float64Array.from(blocks.flatMap((block) => [...block[side]]))
  return {
    a: blocks.length === 1 ? blocks[0].a : fromBlocks([[emptyMatrix(0, n)], ...blocks.map(({ a }) => [a])]),
    unit,
    cost: tabulate(n, (j) => given[j] / unit),
    offset: offset / unit,
    rows: blocks.length === 1 ? blocks[0] : { lower: joined('lower'), upper: joined('upper') },
    columns: {
      lower: boundOf('lower', problem.lower ?? 0, n, Infinity),
      upper: boundOf('upper', problem.upper ?? Infinity, n, -Infinity),
    },
  }
}

function emptyMatrix(rows: number, cols: number): RealMatrix {
  return sparse({ rows, cols, row: [], col: [], values: [] })
}

function blockOf(name: string, block: Constraints, n: number): Range & { a: RealMatrix } {
  checkObject(name, block)
  checkOptionKeys(block, ['A', 'lower', 'upper', 'equals'], name)
  const { equals, lower = equals, upper = equals } = block
  if ((equals === undefined) === ((block.lower ?? block.upper) === undefined)) {
    throw new ChollaError('INVALID_ARGUMENT', `${name} needs either equals, or one or both of lower and upper`)
  }
  const a = matrixOf(`${name}.A`, block.A, n)
  const nameOf = (side: string): string => `${name}.${equals === undefined ? side : 'equals'}`
  return {
    a,
    lower: boundOf(nameOf('lower'), lower ?? -Infinity, a.rows, Infinity),
    upper: boundOf(nameOf('upper'), upper ?? Infinity, a.rows, -Infinity),
  }
}

function matrixOf(name: string, given: Constraints['A'], n: number): RealMatrix {
  if (Array.isArray(given) && given.length === 0) return emptyMatrix(0, n)
  const a = Array.isArray(given) ? dense(given) : (given as Exclude<Constraints['A'], readonly unknown[]>)
  if (a?.format !== 'dense' && a?.format !== 'csc') throw invalidArgument(name, 'a matrix, or a list of rows', given)
  if (a.dtype !== 'float64' && a.dtype !== 'float32') throw invalidArgument(`${name}.dtype`, 'real', a.dtype)
  if (a.cols !== n) {
    throw new ChollaError(
      'INVALID_ARGUMENT',
      `${name} must have ${n} columns, one for each cost, got ${a.rows} × ${a.cols}`,
    )
  }
  if (a.format === 'csc' && a.dtype === 'float64' && a.symmetry === 'general' && a.values.every(Number.isFinite))
    return dropEntries(a as RealMatrix)
  const { row, col, values } = toTriplets(a.format === 'csc' ? a : sparse(a))
  const bad = values.findIndex((value) => !Number.isFinite(value))
  if (bad >= 0) throw nonFiniteEntry(name, row[bad], col[bad], values[bad])
  return dropEntries(sparse({ rows: a.rows, cols: n, row, col, values, dtype: 'float64' }))
}

/** `impossible` is the infinity on the wrong side. */
function boundOf(name: string, given: Bound, count: number, impossible: number): Float64Array {
  if (typeof given !== 'number') checkNumbers(name, given)
  if (isList(given) && given.length !== count) throw invalidArgument(name, `a number, or a list of ${count}`, given)
  const bounds = typeof given === 'number' ? new Float64Array(count).fill(given) : new Float64Array(given)
  const bad = bounds.findIndex((value) => Number.isNaN(value) || value === impossible)
  if (bad < 0) return bounds
  const advice = name.endsWith('equals') ? 'It must be finite' : `Use ${-impossible} for no bound`
  throw new ChollaError('NON_FINITE', `${name} is ${bounds[bad]} at position ${bad}. ${advice}`)
}
