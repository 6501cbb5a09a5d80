/**
 * Fills the root's dist/, which is what `npm install cholla@git+…` installs: the files of the facade, and in a
 * node_modules of their own the command and all that the two need. So the root package.json lists no dependency.
 */
import { cpSync, existsSync, realpathSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { stage } from './stage.ts'
import { type Package, packageIn, ROOT, releasedPackages, withDependencies } from './workspace.ts'

const DIST = join(ROOT, 'dist')
const packages = releasedPackages()

/** Copies the third-party dependencies of a package, at the versions of the lock file, into its copy at `destination`. */
function copyDependencies({ folder, manifest }: Package, destination: string, ancestors: string[] = []): void {
  for (const name of Object.keys(manifest.dependencies ?? {})) {
    if (packages.some((ours) => ours.manifest.name === name)) continue
    const source = installedFolder(name, folder)
    if (ancestors.includes(source)) continue
    const copy = join(destination, 'node_modules', name)
    cpSync(source, copy, { recursive: true, filter: (path) => path !== join(source, 'node_modules') })
    copyDependencies(packageIn(source), copy, [...ancestors, source])
  }
}

function installedFolder(name: string, dependent: string): string {
  const searched = createRequire(join(dependent, 'package.json')).resolve.paths(`${name}/package.json`) ?? []
  const found = searched.map((modules) => join(modules, name)).find(existsSync)
  if (found === undefined) throw new Error(`${dependent} needs ${name}, which is not installed`)
  return realpathSync(found)
}

rmSync(DIST, { recursive: true, force: true })
for (const one of withDependencies(['cholla', '@cholla/cli'], packages)) {
  const destination = join(DIST, 'node_modules', one.manifest.name)
  stage(one, packages, destination)
  copyDependencies(one, destination)
}
// An entry point may not lie under node_modules.
cpSync(join(DIST, 'node_modules/cholla/dist'), DIST, { recursive: true })
