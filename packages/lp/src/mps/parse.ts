/** From the bytes of an MPS file to its lines. */
import { ChollaError } from '@cholla/core'
import { checkChoice, checkOptionKeys, checkSignal, invalidArgument } from '@cholla/core/internal'
import type { MatrixSource } from '@cholla/io'
import {
  type Chunks,
  checkLimits,
  decode,
  type Gunzip,
  gunzipWithWebStreams,
  inputOf,
  isTar,
  LIMITS,
  MAX_LINE_BYTES,
  type Opener,
  parseError,
  peek,
  readUnpacked,
  Scanner,
  TAR_BLOCK,
} from '@cholla/io/internal'
import type { MpsOptions, MpsProgram } from './interface.ts'
import { SectionReader } from './sections.ts'

const SETS = ['rhs', 'ranges', 'bounds'] as const
const UNPACK = 'Unpack it first; only gzip is read directly'
const EXPORT = 'Export the model as MPS'
const TRUNCATED = 'the file is truncated: it ends without ENDATA'

/** Reads the content of an MPS file, in fixed or free form, plain or gzipped. */
export function parseMps(source: MatrixSource, options: MpsOptions = {}): Promise<MpsProgram> {
  return parseMpsInput((signal) => inputOf(source, signal), gunzipWithWebStreams, options)
}

export async function parseMpsInput(open: Opener, gunzip: Gunzip, options: MpsOptions): Promise<MpsProgram> {
  checkOptionKeys(options, ['integers', ...SETS, ...LIMITS, 'signal'], 'Reading')
  if (options.integers !== undefined) checkChoice('integers', options.integers, ['refuse', 'relax'])
  for (const set of SETS) {
    const name = options[set]
    if (name !== undefined && typeof name !== 'string') throw invalidArgument(set, 'the name of a set', name)
  }
  checkLimits(options)
  checkSignal(options.signal)
  return readUnpacked(open, gunzip, options, async (content) => readLines(await textOf(content), options))
}

async function textOf(content: Chunks): Promise<Chunks> {
  const [head, whole] = await peek(content, TAR_BLOCK)
  if (isTar(head)) throw parseError(1, `this is a tar archive. ${UNPACK}`)
  return decode(whole, { zip: UNPACK, packed: UNPACK, binary: EXPORT })
}

/** It reads on after ENDATA, as far as the checksum of gzip. */
async function readLines(text: Chunks, options: MpsOptions): Promise<MpsProgram> {
  const scanner = new Scanner(text, options.maxLineBytes ?? MAX_LINE_BYTES)
  const reader = new SectionReader(scanner, options)
  try {
    while (await scanner.nextBlock()) reader.readBlock()
  } catch (error) {
    const isCut =
      scanner.lacksLineBreak && reader.isWithinModel && error instanceof ChollaError && error.code === 'PARSE'
    throw isCut ? scanner.error(TRUNCATED) : error
  }
  if (reader.isWithinModel) throw scanner.errorAtEnd(TRUNCATED)
  return reader.finish()
}
