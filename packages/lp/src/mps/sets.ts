import { ChollaError } from '@cholla/core'
import { quote } from '@cholla/io/internal'
import type { Fields } from './fields.ts'
import { NameTable } from './names.ts'

/** How many names a message lists. */
const NAMES_SHOWN = 12

/** Picks the lines of one set in RHS, RANGES or BOUNDS: the set that is `wanted`, or else the first. */
export class SetChoice {
  private readonly names = new NameTable()
  private readonly section: string
  private readonly wanted: string | undefined
  /** The numbers of sets. One without a name is −1. */
  private current = -1
  private chosen: number | undefined

  constructor(section: string, wanted: string | undefined) {
    this.section = section
    this.wanted = wanted
  }

  /** The line names its set in field `k`. If it has no such field, it goes on with the set of the line before. */
  takes(fields: Fields, k: number | undefined): boolean {
    const known = this.names.count
    if (k !== undefined) this.current = fields.intern(k, this.names)
    if (this.wanted === undefined) this.chosen ??= this.current
    else if (this.current === known && this.names.name(known) === this.wanted) this.chosen = known
    return this.current === this.chosen
  }

  checkFound(): void {
    if (this.wanted === undefined || this.chosen !== undefined) return
    const names = this.names
      .all()
      .slice(0, NAMES_SHOWN)
      .map((name) => quote(name))
    const advice = names.length > 0 ? `Choose among ${names.join(', ')}` : 'It names none'
    throw new ChollaError('INVALID_ARGUMENT', `The file has no ${this.section} set ${quote(this.wanted)}. ${advice}`)
  }
}
