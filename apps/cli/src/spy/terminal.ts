/** Panels as Braille characters, whose 2 × 4 dots are about as far apart across as down. */
import { type RasterSize, shadesOf } from '@cholla/symbolic/internal'
import { counted, styled } from '../output/print.ts'
import type { Panel } from './panels.ts'

const BRAILLE = 0x2800
/** The bit of each dot of a character, by row and column. */
const DOT_BITS = [
  [0x01, 0x08],
  [0x02, 0x10],
  [0x04, 0x20],
  [0x40, 0x80],
]
const DOTS_ACROSS = 2
const DOTS_DOWN = 4

/** From sparse to full, in the 256-colour palette: blue to orange, legible on dark and on light backgrounds. */
const COLOURS = [33, 38, 37, 71, 178, 208]

/** The characters that the longest title or caption takes. */
const MIN_INSIDE = 22
/** Larger panels would be taller than most terminals. */
const MAX_INSIDE = 60
const FRAME = 2
const GAP = ' '

export const MIN_COLUMNS: number = MIN_INSIDE + FRAME

/** The dots across each panel, so that as many of `count` as can be legible fill a line of `columns`. */
export function dotsToFit(count: number, columns: number): number {
  const across = Math.min(count, panelsAcross(MIN_COLUMNS, columns))
  const inside = Math.floor((columns + GAP.length) / across) - GAP.length - FRAME
  return DOTS_ACROSS * Math.min(inside, MAX_INSIDE)
}

function panelsAcross(panelColumns: number, columns: number): number {
  return Math.max(1, Math.floor((columns + GAP.length) / (panelColumns + GAP.length)))
}

/** The panels side by side at `size` dots each. Those that do not fit in `columns` go below. */
export function drawInTerminal(panels: Panel[], size: RasterSize, columns: number): string {
  const inside = Math.ceil(size.width / DOTS_ACROSS)
  const panelColumns = Math.max(inside + FRAME, MIN_COLUMNS)
  const blocks = panels.map((panel) => framed(panel, size, inside, panelColumns))
  const across = panelsAcross(panelColumns, columns)
  const shelves: string[] = []
  for (let first = 0; first < blocks.length; first += across) {
    const shelf = blocks.slice(first, first + across)
    const lines = shelf[0].map((_, k) => shelf.map((block) => block[k]).join(GAP))
    shelves.push(lines.map((line) => line.trimEnd()).join('\n'))
  }
  return shelves.join('\n\n')
}

/** The lines of one panel, each `columns` wide. */
function framed(panel: Panel, size: RasterSize, inside: number, columns: number): string[] {
  const margin = ' '.repeat(columns - inside - FRAME)
  const rule = '─'.repeat(inside)
  const side = styled('dim', '│')
  return [
    ` ${styled('bold', panel.title)}${' '.repeat(columns - 1 - panel.title.length)}`,
    styled('dim', `┌${rule}┐`) + margin,
    ...brailleLines(panel, size, inside).map((line) => side + line + side + margin),
    styled('dim', `└${rule}┘`) + margin,
    ` ${counted(panel.entries, 'entry', 'entries')}`.padEnd(columns),
  ]
}

function brailleLines({ raster }: Panel, { width, height }: RasterSize, inside: number): string[] {
  const shades = shadesOf(raster, COLOURS.length)
  const hasColours = process.stdout.isTTY && process.stdout.hasColors(256)

  /** A matrix with fewer positions than dots is enlarged. */
  function shadeAt(x: number, y: number): number {
    if (x >= width || y >= height || shades.length === 0) return 0
    return shades[Math.floor((y * raster.height) / height) * raster.width + Math.floor((x * raster.width) / width)]
  }

  function characterAt(column: number, line: number): string {
    let dots = 0
    let densest = 0
    DOT_BITS.forEach((bits, down) => {
      bits.forEach((bit, across) => {
        const shade = shadeAt(DOTS_ACROSS * column + across, DOTS_DOWN * line + down)
        if (shade > 0) dots |= bit
        densest = Math.max(densest, shade)
      })
    })
    if (dots === 0) return ' '
    const character = String.fromCharCode(BRAILLE + dots)
    return hasColours ? `\x1b[38;5;${COLOURS[densest - 1]}m${character}\x1b[39m` : character
  }

  return Array.from({ length: Math.ceil(height / DOTS_DOWN) }, (_, line) =>
    Array.from({ length: inside }, (_, column) => characterAt(column, line)).join(''),
  )
}
