/**
 * Node takes a millisecond or two to find and load each module, and the facade stands on thirty. So an entry point with
 * a `node` condition gets a copy with all that it imports linked in, which brings the thirty down to three. Bundlers
 * take the `module` condition and get the separate modules, which they can leave out one by one.
 */
import { writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { build, type Plugin } from 'esbuild'
import { shortened } from './shorten.ts'

/** The `exports` of a package.json: for each entry point, the file under each condition. */
export type EntryPoints = Record<string, Record<string, string>>

/** These must exist once in a program: the class of errors, and the pool of threads. The rest hold only caches. */
const SHARED_PACKAGES = /^@cholla\/(core|scheduler)(\/|$)/

/** Node prints the line of an uncaught error, so lines stay short. */
const LINE_LIMIT = 120

export async function linkForNode(name: string, entryPoints: EntryPoints): Promise<void> {
  const entries = Object.values(entryPoints)
  if (!SHARED_PACKAGES.test(name)) {
    for (const entry of entries) if (entry.node) await link([entry.default], entry.node)
    return
  }
  // A shared package is one module, its internal one. Its other entry points pass on their own part of that.
  if (entries.some((entry) => !entry.node)) throw new Error(`Every entry point of ${name} needs a "node" condition`)
  const whole = entryPoints['./internal'].node
  const parts = entries.map((entry) => entry.default)
  await link(parts, whole)
  for (const entry of entries.filter(({ node }) => node !== whole)) {
    writeFileSync(entry.node, `export { ${(await exportsOf(entry.default)).join(', ')} } from './${basename(whole)}'\n`)
  }
}

/** Turns a built module into one that imports no package, for a page without a bundler. */
export function linkWhole(module: string): Promise<void> {
  return link([module], module, [])
}

async function link(modules: string[], outfile: string, plugins: Plugin[] = [withoutSharedPackages]): Promise<void> {
  const { outputFiles } = await build({
    stdin: { contents: modules.map((module) => `export * from '${module}'`).join('\n'), resolveDir: '.' },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    write: false,
    allowOverwrite: true,
    plugins: [...plugins, withoutLazyModules],
  })
  writeFileSync(outfile, await shortened(outputFiles[0].text, LINE_LIMIT))
}

/** What is imported on demand lies beside the linked module, and stays there. */
const withoutLazyModules: Plugin = {
  name: 'without-lazy-modules',
  setup(bundler): void {
    bundler.onResolve({ filter: /^\.\// }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined))
  },
}

const withoutSharedPackages: Plugin = {
  name: 'without-shared-packages',
  setup(bundler): void {
    bundler.onResolve({ filter: SHARED_PACKAGES }, ({ path }) => ({
      path: `@cholla/${path.split('/')[1]}/internal`,
      external: true,
    }))
  },
}

async function exportsOf(module: string): Promise<string[]> {
  const { metafile } = await build({ entryPoints: [module], format: 'esm', write: false, metafile: true })
  return Object.values(metafile.outputs)[0].exports
}
