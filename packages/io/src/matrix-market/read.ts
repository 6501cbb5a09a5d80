import { ChollaError, type DType, type Matrix, type ProgressListener } from '@cholla/core'
import { isComplex } from '@cholla/core/internal'
import { quote } from '../errors.ts'
import type { Scanner } from '../text/scanner.ts'
import { ArrayBody } from './array.ts'
import type { Body } from './body.ts'
import { CoordinateBody } from './coordinate.ts'
import { type Header, readHeader } from './header.ts'

/** Room is made in steps of this factor, so a false size line wastes little and a true one costs few copies. */
const GROWTH = 8

/** Up to this many entries get their room at once. */
const FIRST_CAPACITY = 2 ** 16

export async function readMatrixMarket(
  scanner: Scanner,
  requested: DType | undefined,
  onProgress: ProgressListener | undefined,
): Promise<Matrix> {
  const header = await readHeader(scanner)
  const dtype = chooseDType(header, requested)
  const body = header.format === 'array' ? new ArrayBody(header) : new CoordinateBody(header)
  const tally = { count: 0, capacity: 0 }
  do {
    readBlock(scanner, header, body, tally)
    if (tally.count < header.entries) onProgress?.({ phase: 'read', fraction: tally.count / header.entries })
  } while (await scanner.nextBlock())
  if (tally.count < header.entries) {
    throw scanner.errorAtEnd(`the file is truncated: it ends after ${tally.count} of ${header.entries} entries`)
  }
  const matrix = body.finish(dtype)
  onProgress?.({ phase: 'read', fraction: 1 })
  return matrix
}

function chooseDType({ field }: Header, requested: DType | undefined): DType {
  if (field !== 'complex') return requested ?? 'float64'
  if (requested === undefined || isComplex(requested)) return requested ?? 'complex128'
  throw new ChollaError('INVALID_ARGUMENT', `The file holds complex entries, which dtype '${requested}' cannot store`)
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

/** The steps are counted back from `claimed`, so that the last one fits exactly and the copies before it are small. */
function nextCapacity(count: number, claimed: number): number {
  let capacity = claimed
  while (capacity > Math.max(FIRST_CAPACITY, GROWTH * count)) capacity = Math.ceil(capacity / GROWTH)
  return capacity
}

function tooManyEntries({ entries, format, symmetry }: Header, word: string): string {
  const advice = format === 'array' && symmetry !== 'general' ? `. A ${symmetry} array lists one triangle only` : ''
  return `the file is too long: the size line promises ${entries} entries, and ${quote(word)} follows them${advice}`
}

function tooManyWords({ format, field }: Header, word: string): string {
  return `the line is too long: ${quote(word)} follows a whole entry. The banner says ${format} ${field}, one entry a line`
}
