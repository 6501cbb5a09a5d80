/**
 * The data lines of each section. A method first checks that the fields have the shape of its section and name what
 * is known. If not, it changes nothing and returns the fault, so that the line can be split in another way.
 */
import { quote, type Scanner } from '@cholla/io/internal'
import type { ProgramBuilder, Row } from './builder.ts'
import type { Fields } from './fields.ts'
import type { MpsOptions } from './interface.ts'
import { SetChoice } from './sets.ts'

export type Fault = string | undefined

/** A side or a bound of this size stands for none. */
const INFINITE = 1e30

const ROW_TYPES = ['N', 'E', 'L', 'G']

/** What each type of bound does to the two sides: sets it to a number or to the line's value, or leaves it. */
const BOUND_TYPES = new Map<string, { lower?: number | 'value'; upper?: number | 'value'; isInteger?: true }>([
  ['UP', { upper: 'value' }],
  ['LO', { lower: 'value' }],
  ['FX', { lower: 'value', upper: 'value' }],
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1, isInteger: true }],
  ['LI', { lower: 'value', isInteger: true }],
  ['UI', { upper: 'value', isInteger: true }],
])

export class Records {
  /** The row that OBJNAME gives. Without it the objective is the first N row. */
  objectiveName: string | undefined
  readonly sets: Readonly<Record<'rhs' | 'range' | 'bound', SetChoice>>
  private isWithinMarkers = false
  /** The rows that `checkPairs` has found, by field. */
  private readonly found: Row[] = []
  private readonly scanner: Scanner
  private readonly fields: Fields
  private readonly model: ProgramBuilder
  private readonly relaxes: boolean

  constructor(scanner: Scanner, fields: Fields, model: ProgramBuilder, { integers, rhs, ranges, bounds }: MpsOptions) {
    this.scanner = scanner
    this.fields = fields
    this.model = model
    this.relaxes = integers === 'relax'
    this.sets = {
      rhs: new SetChoice('RHS', rhs),
      range: new SetChoice('RANGES', ranges),
      bound: new SetChoice('BOUNDS', bounds),
    }
  }

  row(): Fault {
    const { fields, model } = this
    const type = fields.keyword(0)
    if (!ROW_TYPES.includes(type)) return `the type of a row must be N, E, L or G, got ${fields.quoted(0)}`
    if (fields.count !== 2) return this.miscount('ROWS', 'a type and a name')
    if (fields.intern(1, model.rowNames) < model.rows.length) {
      throw this.scanner.error(`there is already a row named ${fields.quoted(1)}`)
    }
    const row = model.addRow(type)
    if (type === 'N' && (this.objectiveName === undefined || this.objectiveName === fields.text(1)))
      model.objective ??= row
    return undefined
  }

  column(): Fault {
    const { fields, model } = this
    if (fields.count !== 3 && fields.count !== 5) {
      return this.marker(this.miscount('COLUMNS', 'a column and one or two pairs of a row and a value'))
    }
    const fault = this.checkPairs(1)
    if (fault) return this.marker(fault)
    const j = fields.intern(0, model.columnNames)
    if (j === model.columns.length) {
      if (this.isWithinMarkers) this.allowInteger(0)
      model.addColumn(this.isWithinMarkers)
    }
    for (let k = 1; k < fields.count; k += 2) {
      const value = fields.values[k + 1]
      if (!Number.isFinite(value)) throw this.scanner.error(`a coefficient must be finite, got ${fields.quoted(k + 1)}`)
      model.addEntry(this.found[k], j, value)
    }
    return undefined
  }

  /** A line of RHS or RANGES. */
  side(part: 'rhs' | 'range'): Fault {
    const { fields } = this
    const section = part === 'rhs' ? 'RHS' : 'RANGES'
    if (fields.count < 2 || fields.count > 5)
      return this.miscount(section, 'a set and one or two pairs of a row and a value')
    const first = fields.count % 2
    const fault = this.checkPairs(first)
    if (fault || !this.sets[part].takes(fields, first === 1 ? 0 : undefined)) return fault
    for (let k = first; k < fields.count; k += 2) {
      const row = this.found[k]
      const value = widened(fields.values[k + 1])
      if (!Number.isNaN(row[part])) throw this.scanner.error(`row ${fields.quoted(k)} has a second value in ${section}`)
      const isUsed = part === 'rhs' && (row.index >= 0 || row === this.model.objective)
      if (isUsed && !Number.isFinite(value) && row.type !== (value > 0 ? 'L' : 'G')) {
        throw this.scanner.error(`the ${row.type} row ${fields.quoted(k)} cannot have a right-hand side of ${value}`)
      }
      row[part] = value
    }
    return undefined
  }

  bound(): Fault {
    const { fields, model } = this
    const keyword = fields.keyword(0)
    const type = BOUND_TYPES.get(keyword)
    if (keyword === 'SC')
      throw this.scanner.error('SC makes a variable semi-continuous, which a linear program cannot express')
    if (!type)
      return `the type of a bound must be one of ${[...BOUND_TYPES.keys()].join(', ')}, got ${fields.quoted(0)}`
    const needsValue = type.lower === 'value' || type.upper === 'value'
    if (fields.count < (needsValue ? 3 : 2) || fields.count > 4) {
      return this.miscount('BOUNDS', `a type, a set${needsValue ? ', a column and a value' : ' and a column'}`)
    }
    const k = this.fieldOfColumn(needsValue)
    const j = fields.find(k, model.columnNames)
    if (j < 0 && needsValue && k === 1 && fields.find(2, model.columnNames) >= 0)
      return `the ${keyword} bound has no value`
    if (j < 0) return `COLUMNS has no column named ${fields.quoted(k)}`
    if (k + 1 < fields.count && !fields.number(k + 1)) return fields.notANumber(k + 1)
    if (!this.sets.bound.takes(fields, k === 2 ? 1 : undefined)) return undefined
    if (type.isInteger) this.allowInteger(k)
    const [column, value] = [model.columns[j], widened(fields.values[k + 1])]
    column.lower = type.lower === 'value' ? value : (type.lower ?? column.lower)
    column.upper = type.upper === 'value' ? value : (type.upper ?? column.upper)
    if (column.lower === Infinity || column.upper === -Infinity) {
      throw this.scanner.error(`column ${fields.quoted(k)} cannot have the bound ${keyword} ${value}`)
    }
    return undefined
  }

  /** The set may be left out, and a bound that needs no value may have one. */
  private fieldOfColumn(needsValue: boolean): number {
    const { fields } = this
    if (fields.count !== 3) return fields.count === 4 ? 2 : 1
    const isKnown = (k: number): boolean => fields.find(k, this.model.columnNames) >= 0
    if (needsValue) return 1
    return isKnown(1) && (fields.isThirdFixedField(1) || !isKnown(2)) && fields.number(2) ? 1 : 2
  }

  private checkPairs(first: number): Fault {
    const { fields, model } = this
    for (let k = first; k < fields.count; k += 2) {
      const i = fields.find(k, model.rowNames)
      if (i < 0) return `ROWS has no row named ${fields.quoted(k)}`
      if (!fields.number(k + 1)) return fields.notANumber(k + 1)
      this.found[k] = model.rows[i]
    }
    return undefined
  }

  /** Reads a marker. If the line is none, its `fault` stands. */
  private marker(fault: string): Fault {
    const { fields } = this
    const unquoted = (k: number): string => fields.keyword(k).replace(/['"]/g, '')
    if (fields.count < 2 || unquoted(fields.count - 2) !== 'MARKER') return fault
    const kind = unquoted(fields.count - 1)
    if (kind !== 'INTORG' && kind !== 'INTEND') {
      const reason = kind.startsWith('SOS')
        ? 'special ordered sets are beyond a linear program'
        : 'it must be INTORG or INTEND'
      throw this.scanner.error(`the marker is ${quote(kind)}, but ${reason}`)
    }
    this.isWithinMarkers = kind === 'INTORG'
    return undefined
  }

  private allowInteger(k: number): void {
    if (this.relaxes) return
    throw this.scanner.error(
      `column ${this.fields.quoted(k)} is an integer variable, and only linear programs are solved. ` +
        "To read it as continuous, set `integers: 'relax'`",
    )
  }

  private miscount(section: string, expected: string): string {
    const { count } = this.fields
    return `a line of ${section} must hold ${expected}, got ${quote(this.fields.text(0, count - 1))}`
  }
}

function widened(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value + 0
}
