/** The build of every package and app. Entry points come from the `exports` or `bin` of its package.json. */
import { readFileSync, writeFileSync } from 'node:fs'
import type { Options } from 'tsup'
import { bundleAsScript, bundledTextForEsbuild, SOURCE_CONDITION } from './bundled-text.ts'
import { writeDeclarations } from './declarations.ts'
import { type EntryPoints, linkForNode, linkWhole } from './link.ts'

interface Manifest {
  name: string
  exports?: EntryPoints
}

const { name, exports }: Manifest = JSON.parse(readFileSync('package.json', 'utf8'))

/** Two entry points must work with no other file: a worker's script, and the module for a page without a bundler. */
const { './worker': worker, ...modules } = exports ?? {}
const standalone = modules['./standalone']

const options: Options = {
  entry: exports ? Object.values(modules).map((entry) => entry[SOURCE_CONDITION]) : ['src/main.ts'],
  format: 'esm',
  target: 'es2022',
  clean: true,
  removeNodeProtocol: false,
  onSuccess: async () => {
    if (!exports) return
    writeDeclarations('src', 'dist')
    await linkForNode(name, modules)
    if (standalone) await linkWhole(standalone.default)
    if (worker) writeFileSync(worker.default, await bundleAsScript(worker[SOURCE_CONDITION]))
  },
  esbuildPlugins: [bundledTextForEsbuild],
}
export default options
