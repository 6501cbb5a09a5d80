/**
 * `import source from './worker.ts?bundled'` gives that module, with all that it imports, as the text of one
 * CommonJS script. Worker code ships this way because a user's bundler keeps strings and loses worker files.
 */
import { relative, resolve } from 'node:path'
import { build, type Plugin as EsbuildPlugin } from 'esbuild'
import type { Plugin as VitePlugin } from 'vite'
import { shortened } from './shorten.ts'

const SUFFIX = /\?bundled$/

/** The export condition under which workspace packages resolve to their TypeScript source. */
export const SOURCE_CONDITION = 'cholla-source'

async function bundleAsTextModule(entry: string): Promise<string> {
  return `export default ${JSON.stringify(await bundleAsScript(entry.replace(SUFFIX, '')))}`
}

/** The names stay inside a function: in a classic worker they would else replace globals. */
export async function bundleAsScript(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: 'cjs',
    platform: 'neutral',
    target: 'es2022',
    conditions: [SOURCE_CONDITION],
    plugins: [withoutNestedWorkers],
  })
  return `(()=>{${await shortened(outputFiles[0].text)}})()\n`
}

/** Workers start no workers, so worker code that they import in passing is left empty. */
const withoutNestedWorkers: EsbuildPlugin = {
  name: 'without-nested-workers',
  setup(bundler): void {
    bundler.onResolve({ filter: SUFFIX }, () => ({ path: 'empty', namespace: 'nested' }))
    bundler.onLoad({ filter: /./, namespace: 'nested' }, () => ({ contents: '', loader: 'text' }))
  },
}

export const bundledTextForEsbuild: EsbuildPlugin = {
  name: 'bundled-text',
  setup(bundler): void {
    bundler.onResolve({ filter: SUFFIX }, ({ path, resolveDir }) => ({
      path: relative('.', resolve(resolveDir, path)),
      namespace: 'bundled',
    }))
    bundler.onLoad({ filter: /./, namespace: 'bundled' }, async ({ path }) => ({
      contents: await bundleAsTextModule(resolve(path)),
    }))
  },
}

export const bundledTextForVite: VitePlugin = {
  name: 'bundled-text',
  enforce: 'pre',
  load: (id) => (SUFFIX.test(id) ? bundleAsTextModule(id) : undefined),
}
