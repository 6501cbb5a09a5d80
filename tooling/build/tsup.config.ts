/** The build of every package and app. Entry points come from the `exports` or `bin` of its package.json. */
import { readFileSync } from 'node:fs'
import type { Options } from 'tsup'
import { bundledTextForEsbuild, SOURCE_CONDITION } from './bundled-text.ts'
import { writeDeclarations } from './declarations.ts'
import { type EntryPoints, linkForNode } from './link.ts'

interface Manifest {
  name: string
  exports?: EntryPoints
}

const { name, exports }: Manifest = JSON.parse(readFileSync('package.json', 'utf8'))

const options: Options = {
  entry: exports ? Object.values(exports).map((entry) => entry[SOURCE_CONDITION]) : ['src/main.ts'],
  format: 'esm',
  target: 'es2022',
  clean: true,
  removeNodeProtocol: false,
  onSuccess: async () => {
    if (!exports) return
    writeDeclarations('src', 'dist')
    await linkForNode(name, exports)
  },
  esbuildPlugins: [bundledTextForEsbuild],
}
export default options
