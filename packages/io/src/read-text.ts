import { ChollaError, type Matrix } from '@cholla/core'
import { parseError, quote } from './errors.ts'
import { type Chunks, peek } from './input/chunks.ts'
import { decode } from './input/decode.ts'
import { MAX_LINE_BYTES } from './limits.ts'
import { startsAsMatrixMarket } from './matrix-market/header.ts'
import { readMatrixMarket } from './matrix-market/read.ts'
import type { ReadOptions } from './read-options.ts'
import { linesBeforeType } from './rutherford-boeing/header.ts'
import { readBoeing } from './rutherford-boeing/read.ts'
import { readTable } from './table/read.ts'
import { Scanner } from './text/scanner.ts'

/** Holds a banner, or the first three lines of a Boeing file, so their reading starts without a wait for more. */
const HEAD_BYTES = 512

/** What the form of a table is told from. */
const SAMPLE_BYTES = 2 ** 18

/** Reads one file, in the format that its first lines show. `share` tells how much of the input has been taken. */
export async function readText(bytes: Chunks, options: ReadOptions, share: () => number): Promise<Matrix> {
  let [head, text] = await peekText(await decode(bytes), HEAD_BYTES)
  if (!startsAsMatrixMarket(head)) [head, text] = await peekText(text, SAMPLE_BYTES)
  const scanner = new Scanner(text, options.maxLineBytes ?? MAX_LINE_BYTES)

  // A title can say anything, so the Boeing formats are tried first.
  const typeLine = linesBeforeType(head)
  if (typeLine !== undefined) return readBoeing(scanner, typeLine, options)
  if (options.member !== undefined) {
    const message = `The file is not an archive, so it has no member ${quote(options.member)}`
    throw new ChollaError('INVALID_ARGUMENT', message)
  }
  if (startsAsMatrixMarket(head)) return readMatrixMarket(scanner, options)
  if (head.includes('\0')) throw parseError(1, 'this is not a text file. Export the matrix as Matrix Market or CSV')
  return readTable(scanner, head, options, share)
}

/** A text that goes on beyond the head is marked by a last word of `…`. */
async function peekText(chunks: Chunks, count: number): Promise<[head: string, whole: Chunks]> {
  const [head, whole] = await peek(chunks, count)
  return [new TextDecoder().decode(head) + (head.length === count ? '…' : ''), whole]
}
