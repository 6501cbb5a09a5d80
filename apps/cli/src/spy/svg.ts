/** Panels as an SVG picture. */
import { type Raster, type RasterSize, shadesOf } from '@cholla/symbolic/internal'
import { counted } from '../output/print.ts'
import type { Panel } from './panels.ts'

/** From sparse to full. The first is dark enough for a single pixel to show on white. */
const COLOURS = [
  '#8fd0c9',
  '#74c4c5',
  '#58b7c3',
  '#3da7c2',
  '#2895bf',
  '#2080b7',
  '#216bad',
  '#2357a3',
  '#244497',
  '#1f3385',
  '#15276e',
  '#0a1c52',
]
const INK = '#1f2933'
const FAINT_INK = '#616e7c'
const FRAME = '#cbd2d9'

/** The layout, in pixels. */
const MARGIN = 20
const FONT_SIZE = 14
const LINE_HEIGHT = 24
/** Between a pattern and its frame, so that a full first or last row stands apart. */
const PADDING = 3
/** Room for the longest title or caption. */
const MIN_PANEL_WIDTH = 170

/** The panels side by side, at `size` pixels each. */
export function drawSvg(panels: Panel[], size: RasterSize): string {
  const stride = Math.max(size.width, MIN_PANEL_WIDTH) + MARGIN + 2 * PADDING
  const width = MARGIN + panels.length * stride
  const height = size.height + MARGIN + 2 * (LINE_HEIGHT + PADDING)
  const top = MARGIN / 2 + LINE_HEIGHT + PADDING
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    ` font-family="Inter, Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" shape-rendering="crispEdges">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...panels.flatMap((panel, k) => [
      `<g transform="translate(${MARGIN + PADDING + k * stride} ${top})">`,
      ...panelElements(panel, size),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n')
}

function panelElements({ title, entries, raster }: Panel, size: RasterSize): string[] {
  const { width, height } = size
  const inset = PADDING - 0.5 // A line of width 1 is sharp when it runs through the middles of pixels
  const caption = counted(entries, 'entry', 'entries')
  return [
    `<text x="${-PADDING}" y="${FONT_SIZE - LINE_HEIGHT}" fill="${INK}">${title}</text>`,
    `<path d="M${-inset} ${-inset}H${width + inset}V${height + inset}H${-inset}z" fill="none" stroke="${FRAME}"/>`,
    ...outlinesByShade(raster, size).flatMap((d, k) => (d ? [`<path fill="${COLOURS[k]}" d="${d}"/>`] : [])),
    `<text x="${-PADDING}" y="${height + LINE_HEIGHT - PADDING}" fill="${FAINT_INK}">${caption}</text>`,
  ]
}

/** For each shade, a rectangle for every run of it in a row. A raster smaller than `size` is enlarged. */
function outlinesByShade(raster: Raster, size: RasterSize): string[] {
  const { width, height } = raster
  const shades = shadesOf(raster, COLOURS.length)
  const outlines = COLOURS.map(() => '')
  const left = (x: number): number => Math.round((x * size.width) / width)
  const top = (y: number): number => Math.round((y * size.height) / height)
  for (let y = 0; y < height; y++) {
    for (let x = 0, end = 0; x < width; x = end) {
      const shade = shades[y * width + x]
      while (end < width && shades[y * width + end] === shade) end++
      if (shade > 0) outlines[shade - 1] += `M${left(x)} ${top(y)}H${left(end)}V${top(y + 1)}H${left(x)}z`
    }
  }
  return outlines
}
