/** Tells headings from data, and the fixed form from the free one. */
import { quote, type Scanner } from '@cholla/io/internal'
import { ProgramBuilder } from './builder.ts'
import { Fields } from './fields.ts'
import type { MpsOptions, MpsProgram } from './interface.ts'
import { type Fault, Records } from './records.ts'

const SECTIONS = ['NAME', 'OBJSENSE', 'OBJNAME', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'] as const
type Section = (typeof SECTIONS)[number]

/** The sections of the format's extensions, by what they hold. */
const EXTENSIONS: readonly [heading: RegExp, content: string][] = [
  [/^(QUADOBJ|QUADS|QMATRIX|QSECTION|QCMATRIX|HESSIAN)$/, 'quadratic terms'],
  [/^(SOS|SETS)$/, 'special ordered sets'],
  [/^CSECTION$/, 'cones'],
  [/^(INDICATORS|GENCONS|PWLOBJ)$/, 'logical or piecewise linear terms'],
]

export class SectionReader {
  private section: Section | undefined
  private hasRows = false
  /** Whether a line has made sense only by its columns, as one does whose names hold spaces. */
  private isFixed = false
  private readonly scanner: Scanner
  private readonly fields: Fields
  private readonly model: ProgramBuilder
  private readonly records: Records

  constructor(scanner: Scanner, options: MpsOptions) {
    this.scanner = scanner
    this.fields = new Fields(scanner)
    this.model = new ProgramBuilder(scanner, options)
    this.records = new Records(scanner, this.fields, this.model, options)
  }

  get isWithinModel(): boolean {
    return this.section !== undefined && this.section !== 'ENDATA'
  }

  readBlock(): void {
    const { scanner, fields } = this
    while (scanner.at < scanner.bytes.length) {
      const end = fields.splitWords()
      if (fields.count > 0) this.readLine()
      scanner.at = end
      scanner.skipLine()
    }
  }

  finish(): MpsProgram {
    if (this.section === undefined) throw this.scanner.errorAtEnd('the file holds no model')
    for (const set of Object.values(this.records.sets)) set.checkFound()
    return this.model.finish()
  }

  private readLine(): void {
    const { fields } = this
    if (fields.startsWith(0, '*') && !fields.isIndented) {
      // PuLP gives the sense in a comment at the top, and nowhere else.
      if (this.section === undefined && fields.keyword(0) === '*SENSE:MAXIMIZE') this.model.sense = 'maximize'
      return
    }
    // Data comes first, since a set may well be named RHS, and in free form it need not be indented.
    const fault = this.readData()
    if (fault === undefined) return
    fields.splitWords()
    if (this.readHeading() || this.section === 'ENDATA' || fields.startsWith(0, '*') || fields.startsWith(0, '#'))
      return
    const isHeading = this.hasRows && fields.count === 1 && !fields.isIndented
    if (fields.text(0, fields.count - 1).includes('\u00a0'))
      throw this.scanner.error(`${fault}. Replace the no-break spaces`)
    throw this.scanner.error(isHeading ? `there is no section ${fields.quoted(0)} in a linear program` : fault)
  }

  /** Tries the line as words and by its columns, and then without a comment at its end. */
  private readData(): Fault {
    const { fields } = this
    if (this.isFixed) {
      if (fields.joinByColumns() && this.readRecord() === undefined) return undefined
      fields.splitWords()
    }
    const fault = this.readRecord()
    if (fault === undefined) return undefined
    if (fields.dropComment() && this.readRecord() === undefined) return undefined
    if (!this.hasRows || !fields.joinByColumns()) return fault
    const fixedFault = this.readRecord()
    if (fixedFault !== undefined) return this.isFixed ? fixedFault : fault
    this.isFixed = true
    return undefined
  }

  private readRecord(): Fault {
    switch (this.section) {
      case 'COLUMNS':
        return this.records.column()
      case 'ROWS':
        return this.records.row()
      case 'RHS':
        return this.records.side('rhs')
      case 'RANGES':
        return this.records.side('range')
      case 'BOUNDS':
        return this.records.bound()
      case 'OBJSENSE':
        return this.readSense(0)
      case 'OBJNAME':
        return this.records.objectiveName === undefined ? this.readObjectiveName(0) : this.strayLine()
      default:
        return this.strayLine()
    }
  }

  private strayLine(): string {
    const { fields } = this
    const text = fields.text(0, fields.count - 1)
    const advice = /^(\\|\/\*|m(in|ax)(imi[sz]e)?\b)/i.test(text)
      ? '. This looks like the LP format: export the model as MPS'
      : ''
    return `expected a section of an MPS file, such as NAME or ROWS, got ${quote(text)}${advice}`
  }

  private readSense(k: number): Fault {
    const word = this.fields.keyword(k)
    if (!/^M(IN|AX)(IMI[SZ]E)?$/.test(word)) return `OBJSENSE must be MIN or MAX, got ${this.fields.quoted(k)}`
    this.model.sense = word.startsWith('MAX') ? 'maximize' : 'minimize'
    return undefined
  }

  private readObjectiveName(k: number): Fault {
    if (this.hasRows) return 'OBJNAME must come before ROWS'
    this.records.objectiveName = this.fields.text(k, this.fields.count - 1)
    return undefined
  }

  /** Tells whether the line is a heading. An extension is refused even after ENDATA, where some programs put it. */
  private readHeading(): boolean {
    const { fields, scanner } = this
    if (fields.isIndented && fields.count > 1 && this.hasRows) return false
    const keyword = fields.keyword(0).replace(/^OBJSEN(S|CE)$/, 'OBJSENSE')
    const extension = EXTENSIONS.find(([heading]) => heading.test(keyword))
    if (extension)
      throw scanner.error(`the section ${keyword} holds ${extension[1]}, and only linear programs are solved`)
    const section = SECTIONS.find((name) => name === keyword)
    if (section === undefined || this.section === 'ENDATA') return false
    // With more words it is a faulty line of a set that is named after its section.
    if (fields.count > 2 && this.hasRows) return false
    this.open(section)
    return true
  }

  private open(section: Section): void {
    const { fields, scanner, model, records } = this
    if (!this.hasRows && SECTIONS.indexOf(section) > SECTIONS.indexOf('ROWS')) {
      throw scanner.error(`ROWS must come before ${section}`)
    }
    if (section === 'NAME' && this.hasRows) throw scanner.error('a second model starts before the ENDATA of the first')
    if (this.section === 'ROWS' && records.objectiveName !== undefined && !model.objective) {
      throw scanner.error(`OBJNAME gives ${quote(records.objectiveName)}, but ROWS has no N row of that name`)
    }
    this.section = section
    this.hasRows ||= section === 'ROWS'
    if (fields.count === 1) return
    // What follows a wide gap is a remark.
    if (section === 'NAME') [model.name] = fields.text(1, fields.count - 1).split(/\s\s|\t/, 1)
    const fault =
      section === 'OBJSENSE' ? this.readSense(1) : section === 'OBJNAME' ? this.readObjectiveName(1) : undefined
    if (fault) throw scanner.error(fault)
  }
}
