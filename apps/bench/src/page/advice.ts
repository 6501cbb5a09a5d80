/** The library's messages advise options. The page offers those of a table as buttons, and has none of the others. */
import type { ReadOptions } from 'cholla/io'
import { counted } from './words.ts'

export type TableOptions = Pick<ReadOptions, 'delimiter' | 'decimal' | 'headerRows' | 'labelColumns' | 'skipEmptyRows'>

interface Remedy {
  readonly title: string
  readonly options: TableOptions
}

const REMEDIES: Record<keyof TableOptions, (value: string) => Remedy> = {
  delimiter: (value) => ({
    title: value === ',' ? 'Commas part columns' : 'Spaces part columns',
    options: { delimiter: value === ',' ? ',' : ' ' },
  }),
  decimal: (value) => ({
    title: value === ',' ? 'Decimal comma' : 'Decimal point',
    options: { decimal: value === ',' ? ',' : '.' },
  }),
  headerRows: (value) => ({
    title: value === '0' ? 'No header' : `Skip ${counted(Number(value), 'line')}`,
    options: { headerRows: Number(value) },
  }),
  labelColumns: (value) => ({
    title: value === '0' ? 'No row labels' : 'Row labels',
    options: { labelColumns: Number(value) },
  }),
  skipEmptyRows: () => ({ title: 'Skip empty rows', options: { skipEmptyRows: true } }),
}

const TABLE_OPTION = new RegExp(`(?:([Gg])ive )?\`(${Object.keys(REMEDIES).join('|')}): '?([^'\`]+)'?\``, 'g')
const OTHER_OPTION = /`(member|max[A-Z]\w+)\b|\b(maxFactorBytes|triangle:)/

/** `message` as the page words it, and the buttons that it names. */
export function inPageTerms(message: string): { text: string; remedies: Remedy[] } {
  const remedies: Remedy[] = []
  const text = message
    .replace("precision: 'mixed'", 'mixed precision')
    .replace(TABLE_OPTION, (_, initial: string | undefined, name: keyof TableOptions, value: string) => {
      const remedy = REMEDIES[name](value)
      remedies.push(remedy)
      return `${{ G: 'Choose ', g: 'choose ' }[initial ?? ''] ?? ''}“${remedy.title}”`
    })
  const elsewhere = OTHER_OPTION.test(text)
    ? '. That is an option of the library and the cholla command, not of this page'
    : ''
  return { text: text + elsewhere, remedies }
}
