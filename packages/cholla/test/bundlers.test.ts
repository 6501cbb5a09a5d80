import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build as esbuild } from 'esbuild'
import { build as vite } from 'vite'
import { expect, test } from 'vitest'
import { folderWithPackages, runNode } from './installed.ts'

const folder = folderWithPackages()

/** Each bundles `entry` into `outfile`. */
const BUNDLERS: Record<string, (entry: string, outfile: string) => Promise<unknown>> = {
  'esbuild for Node': (entry, outfile) => withEsbuild(entry, outfile, 'node'),
  'esbuild for browsers': (entry, outfile) => withEsbuild(entry, outfile, 'browser'),
  Vite: (entry, outfile) =>
    vite({
      root: folder,
      configFile: false,
      logLevel: 'error',
      build: { outDir: 'out', minify: false, lib: { entry, formats: ['es'], fileName: () => outfile } },
    }),
}

function withEsbuild(entry: string, outfile: string, platform: 'node' | 'browser'): Promise<unknown> {
  return esbuild({ entryPoints: [entry], outfile: join(folder, 'out', outfile), bundle: true, format: 'esm', platform })
}

const SPARSE_NAMES = ['sparseLdl', 'SmallFronts', 'minimumDegree', 'Dissector', 'buildStructure', 'hermitianLower']

function sparseNamesIn(file: string): string[] {
  const text = readFileSync(file, 'utf8')
  return SPARSE_NAMES.filter((name) => text.includes(name))
}

test('the whole library has the names that mark sparse code', () => {
  expect(sparseNamesIn(join(folder, 'node_modules/cholla/dist/standalone.js'))).toEqual(SPARSE_NAMES)
})

test.each(Object.keys(BUNDLERS))(
  '%s keeps one ChollaError, and leaves out what a script does not use',
  async (name) => {
    const entry = join(folder, 'entry.mjs')
    writeFileSync(
      entry,
      `import { ChollaError } from '@cholla/core'
    import { dense, denseCholesky } from 'cholla'
    console.log(denseCholesky(dense([[4]])).solve([2])[0])
    try { denseCholesky(dense([[-4]])) } catch (error) { console.log(error instanceof ChollaError) }`,
    )
    await BUNDLERS[name](entry, 'bundle.mjs')
    expect(runNode(folder, 'out/bundle.mjs')).toBe('0.5\ntrue\n')
    expect(sparseNamesIn(join(folder, 'out/bundle.mjs'))).toEqual([])
  },
)
