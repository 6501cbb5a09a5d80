/** Compiles `assembly/` once for each dtype, and embeds the modules in `src/generated/modules.ts`. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import asc from 'assemblyscript/asc'

const DTYPES = {
  float32: { real: 'f32', complex: false },
  float64: { real: 'f64', complex: false },
  complex64: { real: 'f32', complex: true },
  complex128: { real: 'f64', complex: true },
}

const FLAGS = [
  ['-O3', '--noAssert'],
  ['--enable', 'simd'],
  ['--runtime', 'stub'],
  ['--importMemory', '--noExportMemory'],
  ['--disableWarning', '112'], // vectors pass between our own files, never to JavaScript
].flat()

/** Set CHOLLA_WASM_NAMES to keep the names of functions for a profiler. */
const NAMES = process.env.CHOLLA_WASM_NAMES ? ['--debug'] : []

async function compile({ real, complex }: { real: string; complex: boolean }): Promise<string> {
  let binary = ''
  const { error } = await asc.main(['assembly/index.ts', '--outFile', 'kernels.wasm', ...FLAGS, ...NAMES], {
    stderr: process.stderr,
    readFile(name, folder): string | null {
      const path = resolve(folder, name)
      if (path === resolve('assembly/dtype.ts')) return `export type Real = ${real}\nexport const COMPLEX = ${complex}`
      return existsSync(path) ? readFileSync(path, 'utf8') : null
    },
    writeFile(name, contents): void {
      if (name.endsWith('.wasm')) binary = Buffer.from(contents).toString('base64')
    },
  })
  if (error) throw error
  return binary
}

const lines: string[] = []
for (const [dtype, definitions] of Object.entries(DTYPES)) lines.push(`  ${dtype}: '${await compile(definitions)}',\n`)
mkdirSync('src/generated', { recursive: true })
writeFileSync('src/generated/modules.ts', `export const MODULES: Record<string, string> = {\n${lines.join('')}}\n`)
