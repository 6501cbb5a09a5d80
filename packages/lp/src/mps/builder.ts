/** What the sections of a file have said so far, and the linear program that this comes to. */

import { firstAtLeast } from '@cholla/core/internal'
import { checkSize, grown, parseError, quote, type Scanner } from '@cholla/io/internal'
import { compressOwned } from '@cholla/sparse/internal'
import type { MpsOptions, MpsProgram } from './interface.ts'
import { NameTable } from './names.ts'

/** A row or a column of the file. What the file has not given is NaN. */
export interface Row {
  readonly type: string
  /** Its place in A, or −1 for an N row. */
  readonly index: number
  rhs: number
  range: number
}

interface Column {
  readonly isMarkedInteger: boolean
  cost: number
  lower: number
  upper: number
}

export class ProgramBuilder {
  name = ''
  sense: MpsProgram['sense'] = 'minimize'
  objective: Row | undefined
  readonly rowNames: NameTable = new NameTable()
  readonly columnNames: NameTable = new NameTable()
  readonly rows: Row[] = []
  readonly columns: Column[] = []
  private readonly size = { rows: 0, cols: 0, entries: 0 }
  private row: Int32Array = new Int32Array(0)
  private col: Int32Array = new Int32Array(0)
  private values: Float64Array = new Float64Array(0)
  /** Of each entry, for the error about one that is given twice. */
  private lines: Float64Array = new Float64Array(0)
  private readonly scanner: Scanner
  private readonly limits: MpsOptions

  constructor(scanner: Scanner, limits: MpsOptions) {
    this.scanner = scanner
    this.limits = limits
  }

  addRow(type: string): Row {
    const row = { type, index: type === 'N' ? -1 : this.size.rows++, rhs: Number.NaN, range: Number.NaN }
    // Every row but the objective counts towards the limit, further N rows too.
    const rows = this.rows.push(row) - (this.objective || type === 'N' ? 1 : 0)
    checkSize({ ...this.size, rows }, this.limits, this.scanner.line)
    return row
  }

  addColumn(isMarkedInteger: boolean): void {
    this.size.cols = this.columns.push({ isMarkedInteger, cost: Number.NaN, lower: Number.NaN, upper: Number.NaN })
    checkSize(this.size, this.limits, this.scanner.line)
  }

  addEntry(row: Row, j: number, value: number): void {
    if (row === this.objective) {
      if (!Number.isNaN(this.columns[j].cost)) throw this.repeated(row, j, this.scanner.line)
      this.columns[j].cost = value
    }
    if (row.index < 0 || value === 0) return
    const k = this.size.entries++
    if (k === this.row.length || k === this.limits.maxEntries) this.makeRoom()
    this.row[k] = row.index
    this.col[k] = j
    this.values[k] = value
    this.lines[k] = this.scanner.line
  }

  finish(): MpsProgram {
    const { rows, cols, entries } = this.size
    const [row, col, values] = [
      this.row.slice(0, entries),
      this.col.subarray(0, entries),
      this.values.slice(0, entries),
    ]
    const A = compressOwned({ dtype: 'float64', symmetry: 'general', rows, cols, row, col, values })
    if (A.colPtr[cols] < entries) this.refuseRepeatedEntry(A.colPtr, A.rowIndex)
    const constraints = { A, lower: new Float64Array(rows), upper: new Float64Array(rows) }
    for (const row of this.rows) {
      if (row.index >= 0) [constraints.lower[row.index], constraints.upper[row.index]] = sidesOf(row)
    }
    const [objective, lower, upper] = [new Float64Array(cols), new Float64Array(cols), new Float64Array(cols)]
    this.columns.forEach((column, j) => {
      objective[j] = column.cost || 0
      lower[j] = lowerOf(column)
      upper[j] = upperOf(column)
    })
    return {
      name: this.name,
      sense: this.sense,
      objective,
      offset: 0 - (this.objective?.rhs || 0),
      constraints,
      lower,
      upper,
      rowNames: this.rowNames.all().filter((_, i) => this.rows[i].index >= 0),
      columnNames: this.columnNames.all(),
    }
  }

  private makeRoom(): void {
    checkSize(this.size, this.limits, this.scanner.line)
    const capacity = 2 * this.size.entries + 256
    this.row = grown(this.row, capacity)
    this.col = grown(this.col, capacity)
    this.values = grown(this.values, capacity)
    this.lines = grown(this.lines, capacity)
  }

  /** Readers differ on whether such entries add up or replace each other. */
  private refuseRepeatedEntry(colPtr: Int32Array, rowIndex: Int32Array): never {
    const isMet = new Uint8Array(rowIndex.length)
    for (let k = 0; ; k++) {
      const [i, j] = [this.row[k], this.col[k]]
      const at = firstAtLeast(rowIndex, colPtr[j], colPtr[j + 1], i)
      if (isMet[at]++) throw this.repeated(this.rows.filter(({ index }) => index === i)[0], j, this.lines[k])
    }
  }

  private repeated(row: Row, j: number, line: number): Error {
    const [columnName, rowName] = [this.columnNames.name(j), this.rowNames.name(this.rows.indexOf(row))]
    return parseError(line, `column ${quote(columnName)} has a second entry in row ${quote(rowName)}. Give one value`)
  }
}

function sidesOf({ type, rhs: given, range }: Row): [lower: number, upper: number] {
  const rhs = given || 0
  if (!Number.isFinite(rhs)) return [-Infinity, Infinity]
  const width = Number.isNaN(range) ? (type === 'E' ? 0 : Infinity) : Math.abs(range)
  return type === 'L' || (type === 'E' && range < 0) ? [rhs - width, rhs] : [rhs, rhs + width]
}

/** A negative upper bound alone would contradict the default of 0, so it opens the lower side. */
function lowerOf({ lower, upper }: Column): number {
  if (!Number.isNaN(lower)) return lower
  return upper < 0 ? -Infinity : 0
}

/** A column between integer markers is binary unless it has a bound. */
function upperOf({ lower, upper, isMarkedInteger }: Column): number {
  if (!Number.isNaN(upper)) return upper
  return isMarkedInteger && Number.isNaN(lower) ? 1 : Infinity
}
