import type { MpsProgram } from '../../src/index.ts'

export const FIXED = `* A comment
NAME          TWO MILLS  (a remark)
ROWS
 L  LIM 1
 N  COST
 G  LIM 2
 N  UNUSED
 E  BALANCE
COLUMNS
    X  1      COST               1.5   LIM 1               1.
    X  1      UNUSED              7.   LIM 2               2.
    Y         BALANCE            -1.   COST             -2.E1
    Y         LIM 1              .25
    Z         BALANCE             1.
RHS
              LIM 1               4.   LIM 2               1.
              COST                -3
RANGES
    RNG 1     LIM 1              2.5
BOUNDS
 UP           X  1                4.
 FR           Y
ENDATA
`

export const FREE = `NAME TWO MILLS
ROWS
 L LIM_1
 N COST
 G LIM_2
 E BALANCE
COLUMNS
 X__1 COST 1.5 LIM_1 1
 X__1 LIM_2 2
 Y BALANCE -1 COST -2.0e+01
 Y LIM_1 0.25
 Z BALANCE 1
RHS
 RHS LIM_1 4 LIM_2 1
 RHS COST -3
RANGES
 RANGES LIM_1 2.5
BOUNDS
 UP BOUNDS X__1 4
 FR BOUNDS Y
ENDATA
`

/** What both samples say. */
export const MILLS = {
  sense: 'minimize',
  objective: [1.5, -20, 0],
  offset: 3,
  A: [
    [1, 0.25, 0],
    [2, 0, 0],
    [0, -1, 1],
  ],
  sides: [
    [1.5, 4],
    [1, Infinity],
    [0, 0],
  ],
  bounds: [
    [0, 4],
    [-Infinity, Infinity],
    [0, Infinity],
  ],
}

/** The numbers of a program, in plain arrays. */
export function numbersOf({ sense, objective, offset, constraints, lower, upper }: MpsProgram) {
  const { rows, cols, colPtr, rowIndex, values } = constraints.A
  const A = Array.from({ length: rows }, () => new Array<number>(cols).fill(0))
  for (let j = 0; j < cols; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) A[rowIndex[p]][j] = values[p]
  const pairs = (low: Float64Array, high: Float64Array) => Array.from(low, (value, k) => [value, high[k]])
  return {
    sense,
    objective: [...objective],
    offset,
    A,
    sides: pairs(constraints.lower, constraints.upper),
    bounds: pairs(lower, upper),
  }
}

/** One row r of the given type and one column x, and then further lines. */
export const small = (type: string, ...lines: string[]) =>
  ['NAME', 'ROWS', ' N cost', ` ${type} r`, 'COLUMNS', ' x cost 1 r 1', ...lines, 'ENDATA', ''].join('\n')
