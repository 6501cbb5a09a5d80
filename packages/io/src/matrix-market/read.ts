import type { Matrix } from '@cholla/core'
import { nextCapacity } from '../entries/arrays.ts'
import { quote } from '../errors.ts'
import { chooseDType, type ReadOptions } from '../read-options.ts'
import type { Scanner } from '../text/scanner.ts'
import { ArrayBody } from './array.ts'
import type { Body } from './body.ts'
import { CoordinateBody } from './coordinate.ts'
import { type Header, readHeader } from './header.ts'

export async function readMatrixMarket(scanner: Scanner, options: ReadOptions): Promise<Matrix> {
  const { onProgress } = options
  const header = await readHeader(scanner, options)
  const dtype = chooseDType(header.field === 'complex', options.dtype)
  const body = header.format === 'array' ? new ArrayBody(header) : new CoordinateBody(header)
  const tally = { count: 0, capacity: 0 }
  do {
    readBlock(scanner, header, body, tally)
    if (tally.count < header.entries) onProgress?.({ phase: 'read', fraction: tally.count / header.entries })
  } while (await scanner.nextBlock())
  if (tally.count < header.entries) {
    throw scanner.errorAtEnd(`the file is truncated: it ends after ${tally.count} of ${header.entries} entries`)
  }
  return body.finish(dtype)
}

function readBlock(scanner: Scanner, header: Header, body: Body, tally: { count: number; capacity: number }): void {
  while (scanner.findData()) {
    if (tally.count === tally.capacity) {
      if (tally.count === header.entries) throw scanner.error(tooManyEntries(header, scanner.word()))
      tally.capacity = nextCapacity(tally.count, header.entries)
      body.reserve(tally.capacity)
    }
    body.readEntry(scanner, tally.count++)
    if (scanner.hasWord()) throw scanner.error(tooManyWords(header, scanner.word()))
    scanner.skipLine()
    tally.count = body.readPlainEntries?.(scanner, tally.count) ?? tally.count
  }
}

function tooManyEntries({ entries, format, symmetry }: Header, word: string): string {
  const advice = format === 'array' && symmetry !== 'general' ? `. A ${symmetry} array lists one triangle only` : ''
  return `the file is too long: the size line promises ${entries} entries, and ${quote(word)} follows them${advice}`
}

function tooManyWords({ format, field }: Header, word: string): string {
  return `the line is too long: ${quote(word)} follows a whole entry. The banner says ${format} ${field}, one entry a line`
}
