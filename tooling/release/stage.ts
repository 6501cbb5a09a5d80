/** A built package as a user gets it, with nothing that makes sense only in the workspace. */
import { cpSync, existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { SOURCE_CONDITION } from '../build/bundled-text.ts'
import { type ExportTarget, type Manifest, type Package, ROOT } from './workspace.ts'

export function stage({ folder, manifest }: Package, packages: Package[], destination: string): void {
  const changelog = existsSync(join(folder, 'CHANGELOG.md')) ? ['CHANGELOG.md'] : []
  const files = [...manifest.files, ...changelog]
  for (const file of [...files, 'README.md']) cpSync(join(folder, file), join(destination, file), { recursive: true })
  cpSync(join(ROOT, 'LICENSE'), join(destination, 'LICENSE'))
  const released = {
    ...manifest,
    files,
    exports: manifest.exports && withoutSource(manifest.exports),
    scripts: undefined,
    dependencies: withVersions(manifest.dependencies, packages),
    devDependencies: undefined,
    peerDependencies: withVersions(manifest.peerDependencies, packages),
  }
  writeFileSync(join(destination, 'package.json'), `${JSON.stringify(released, null, 2)}\n`)
}

function withoutSource(target: ExportTarget): ExportTarget {
  if (typeof target === 'string') return target
  const shipped = Object.entries(target).filter(([key]) => key !== SOURCE_CONDITION)
  return Object.fromEntries(shipped.map(([key, inner]) => [key, withoutSource(inner)]))
}

/** The packages use each other's `/internal` entry points, so each asks for the exact version that it was built with. */
function withVersions(ranges: Manifest['dependencies'], packages: Package[]): Manifest['dependencies'] {
  const versionOf = (name: string): string | undefined =>
    packages.find(({ manifest }) => manifest.name === name)?.manifest.version
  return ranges && Object.fromEntries(Object.entries(ranges).map(([name, range]) => [name, versionOf(name) ?? range]))
}
