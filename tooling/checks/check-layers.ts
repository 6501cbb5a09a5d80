/** Holds every package and app of the workspace to the rules in `layers.ts`. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { dependencyFaults, type Import, importFault, type Manifest } from './layers.ts'

function importsUnder(source: string): Import[] {
  if (!existsSync(source)) return []
  return readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      ts
        // A module that only lends its type is never loaded.
        .preProcessFile(readFileSync(join(source, file), 'utf8').replaceAll(/typeof import\('node:\w+'\)/g, ''))
        .importedFiles.map(({ fileName }) => ({ file, specifier: fileName })),
    )
}

const folders = ['packages', 'apps'].flatMap((group) => readdirSync(group).map((name) => join(group, name)))
const manifests = folders.map((folder): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')))

const faults = folders.flatMap((folder, k) => [
  ...dependencyFaults(manifests[k]),
  ...importsUnder(join(folder, 'src')).flatMap((found) => {
    const fault = importFault(manifests[k], found, manifests)
    return fault ? [`${join(folder, 'src', found.file)}: '${found.specifier}' ${fault}`] : []
  }),
])

for (const fault of faults) console.error(fault)
console.log(`Checked the layers of ${folders.length} packages: ${faults.length} faults.`)
process.exitCode = faults.length > 0 ? 1 : 0
