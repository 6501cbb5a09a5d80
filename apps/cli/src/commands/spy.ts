import type { RasterSize } from '@cholla/symbolic/internal'
import type { ProgressListener } from 'cholla'
import type { Command } from 'commander'
import { checkDestination } from '../files/destination.ts'
import { loadMatrix } from '../files/load.ts'
import { type MatrixFlags, matrixCommand } from '../flags/matrix.ts'
import { wholeNumber } from '../flags/numbers.ts'
import { describeMatrix, type MatrixSummary, summarize } from '../matrix/summary.ts'
import { counted, printJson, printTable, type Row } from '../output/print.ts'
import { withProgress } from '../output/progress.ts'
import { type Panel, panelOf, panelSize, viewsOf } from '../spy/panels.ts'
import { checkPictureName, writePicture } from '../spy/picture.ts'
import { drawSvg } from '../spy/svg.ts'
import { dotsToFit, drawInTerminal, MIN_COLUMNS } from '../spy/terminal.ts'

/** Three panels of this size fit across a laptop's screen. */
const PICTURE_SIZE = 400
/** JSON lists every pixel, so it gets few. */
const JSON_SIZE = 32
/** The SVG of a scattered pattern takes up to 20 bytes a pixel, which is 80 MB a panel at this size. */
const MAX_SIZE = 2000
const PIPE_COLUMNS = 80

interface SpyFlags extends MatrixFlags {
  output?: string
  size?: number
  width?: number
}

interface Figure {
  matrix: MatrixSummary
  ordering?: string
  panels: Panel[]
  size: RasterSize
}

export function addSpy(program: Command): void {
  matrixCommand(program, 'spy')
    .description('draw the pattern of A, of A reordered and of its factor L')
    .option('-o, --output <file>', 'write a picture, named .png or .svg')
    .option('--size <pixels>', `the longer side of a panel (in a picture: ${PICTURE_SIZE})`, wholeNumber(1, MAX_SIZE))
    .option('--width <columns>', "the width of a drawing in text (default: the terminal's)", wholeNumber(MIN_COLUMNS))
    .action((name: string, _: unknown, command: Command) => spy(name, command.optsWithGlobals<SpyFlags>()))
}

async function spy(name: string, flags: SpyFlags): Promise<void> {
  const { output } = flags
  if (output !== undefined) {
    checkDestination(output, [name])
    checkPictureName(output)
  }
  const figure = await withProgress((onProgress) => makeFigure(name, flags, onProgress))
  const { matrix, ordering, panels, size } = figure
  if (output !== undefined) await writePicture(output, drawSvg(panels, size))
  if (flags.json) printJson({ matrix, ordering, panels: panels.map((panel) => panelReport(panel, flags)), output })
  else printFigure(figure, flags)
}

async function makeFigure(name: string, flags: SpyFlags, onProgress?: ProgressListener): Promise<Figure> {
  const a = await loadMatrix(name, flags, onProgress)
  const { ordering, views } = viewsOf(a, flags, onProgress)
  const size = panelSize(a, longerSide(views.length, flags))
  return { matrix: summarize(name, a), ordering, panels: views.map((view) => panelOf(view, size)), size }
}

function longerSide(panelCount: number, flags: SpyFlags): number {
  if (flags.output !== undefined) return flags.size ?? PICTURE_SIZE
  if (flags.json) return flags.size ?? JSON_SIZE
  return Math.min(flags.size ?? MAX_SIZE, dotsToFit(panelCount, columnsOf(flags)))
}

function columnsOf({ width }: SpyFlags): number {
  return width ?? Math.max(process.stdout.columns || PIPE_COLUMNS, MIN_COLUMNS)
}

/** The pixels are listed unless they went to a picture. */
function panelReport({ name, entries, raster }: Panel, { output }: SpyFlags): object {
  const { width, height, counts } = raster
  return { name, entries, width, height, counts: output === undefined ? [...counts] : undefined }
}

function printFigure({ matrix, panels, size }: Figure, flags: SpyFlags): void {
  if (flags.output === undefined) {
    printTable(matrix.name, describeMatrix(matrix), [])
    console.log(`\n${drawInTerminal(panels, size, columnsOf(flags))}`)
    const drawn = Math.max(size.width, size.height)
    if (flags.size !== undefined && drawn < flags.size) {
      console.error(`cholla: --size ${flags.size} does not fit in text, and was cut to ${drawn}. Use -o for a picture`)
    }
    return
  }
  const rows = panels.map(({ title, entries }): Row => [title, counted(entries, 'entry', 'entries')])
  printTable(matrix.name, describeMatrix(matrix), [rows])
  console.log(`\n  Wrote ${flags.output}`)
}
