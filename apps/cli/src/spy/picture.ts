/** From an SVG picture to a file. */
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { ChollaError } from 'cholla'
import { writeWhole } from '../files/destination.ts'

/** The renderer and its font come with the command, so a picture is the same on every machine. */
const RENDERER = '@resvg/resvg-wasm/index_bg.wasm'
const FONT = '@fontsource/inter/files/inter-latin-500-normal.woff2'

let rendererStarted: Promise<void> | undefined

export function checkPictureName(path: string): void {
  if (/\.(png|svg)$/i.test(path)) return
  throw new ChollaError('INVALID_ARGUMENT', `Cannot write '${path}': the name of a picture must end in .png or .svg`)
}

/** Writes PNG or SVG, as the name says. After a failure, `path` is as it was. */
export async function writePicture(path: string, svg: string): Promise<void> {
  const content = Buffer.from(/\.png$/i.test(path) ? await renderPng(svg) : new TextEncoder().encode(svg))
  await writeWhole(path, content)
}

async function renderPng(svg: string): Promise<Uint8Array> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm')
  rendererStarted ??= initWasm(readInstalled(RENDERER))
  await rendererStarted
  return new Resvg(svg, { font: { fontBuffers: [await readInstalled(FONT)] } }).render().asPng()
}

function readInstalled(specifier: string): Promise<Buffer<ArrayBuffer>> {
  return readFile(createRequire(import.meta.url).resolve(specifier))
}
