/**
 * Lets tests load the source of the packages as native modules. Vite would turn every use of an import into a call
 * of a getter, which makes numerical loops several times slower. So the source is compiled once for each run.
 */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import type { Plugin } from 'vite'
import { bundledTextForEsbuild, SOURCE_CONDITION } from './bundled-text.ts'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** Vitest leaves files with this in their path to Node. */
export const NATIVE_FOLDER = 'cholla-native-'

function sourceFiles(): Set<string> {
  const packages = readdirSync(join(ROOT, 'packages')).map((name) => join(ROOT, 'packages', name, 'src'))
  const files = [...packages, join(ROOT, 'tooling/testing/src')].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  )
  return new Set(files.filter((file) => file.endsWith('.ts') && !file.endsWith('setup.ts')))
}

async function compile(files: Set<string>): Promise<string> {
  const outdir = mkdtempSync(join(tmpdir(), NATIVE_FOLDER))
  process.once('exit', () => rmSync(outdir, { recursive: true }))
  await build({
    entryPoints: [...files],
    outbase: ROOT,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    sourcemap: 'inline',
    conditions: [SOURCE_CONDITION],
    plugins: [bundledTextForEsbuild],
  })
  return outdir
}

export function nativeSources(): Plugin {
  const files = sourceFiles()
  let compiled: Promise<string> | undefined
  return {
    name: 'native-sources',
    enforce: 'pre',
    async resolveId(specifier, importer): Promise<string | undefined> {
      const file = (await this.resolve(specifier, importer))?.id
      if (file === undefined || !files.has(file)) return undefined
      compiled ??= compile(files)
      return join(await compiled, relative(ROOT, file).replace(/\.ts$/, '.mjs'))
    },
  }
}
