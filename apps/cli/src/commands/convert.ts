import type { WriteOptions } from 'cholla/io'
import { type Command, Option } from 'commander'
import { checkOutput } from '../files/destination.ts'
import { loadMatrix } from '../files/load.ts'
import { formatOption, type SaveFlags, saveMatrix } from '../files/save.ts'
import { MATRIX_HELP } from '../flags/matrix.ts'
import { addReadingFlags, type ReadFlags, STANDARD_STREAM } from '../flags/reading.ts'
import { asDense, asSparse } from '../matrix/storage.ts'
import { describeMatrix, summarize } from '../matrix/summary.ts'
import { printJson, printTable } from '../output/print.ts'
import { withProgress } from '../output/progress.ts'

interface ConvertFlags extends ReadFlags, SaveFlags, Pick<WriteOptions, 'comment' | 'field' | 'symmetry'> {
  storage?: 'dense' | 'sparse'
}

const FIELDS = ['real', 'integer', 'complex', 'pattern']
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian']

export function addConvert(program: Command): void {
  addReadingFlags(program.command('convert'))
    .description('write a matrix in another format')
    .argument('<A>', MATRIX_HELP)
    .argument('<output>', 'a file named .mtx, .rb, .hb, .csv, .tsv or .txt, with .gz to pack it, or -')
    .addOption(formatOption())
    .addOption(new Option('--storage <kind>', 'fill in the zeros, or leave them out').choices(['dense', 'sparse']))
    .addOption(new Option('--symmetry <kind>', 'write one triangle, if it gives the other exactly').choices(SYMMETRIES))
    .addOption(new Option('--field <kind>', 'the kind of values to write').choices(FIELDS))
    .option('--comment <text>', 'text for the head of the file')
    .action((name: string, output: string, _: unknown, command: Command) =>
      convert(name, output, command.optsWithGlobals<ConvertFlags>()),
    )
}

async function convert(name: string, output: string, flags: ConvertFlags): Promise<void> {
  const { storage, comment, field, symmetry } = flags
  checkOutput(output, [name], flags)
  const loaded = await withProgress((onProgress) => loadMatrix(name, flags, onProgress))
  const a = storage === 'dense' ? asDense(name, loaded) : storage === 'sparse' ? asSparse(loaded) : loaded
  await saveMatrix(output, a, flags, { comment, field, symmetry })
  if (output === STANDARD_STREAM) return
  const matrix = summarize(name, a)
  if (flags.json) return printJson({ matrix, output })
  printTable(name, describeMatrix(matrix), [])
  console.log(`\n  Wrote ${output}`)
}
