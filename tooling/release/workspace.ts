/** The packages that are released, found from their package.json files. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url))

/** A file, or a choice among targets by subpath or by condition. */
export type ExportTarget = string | { [key: string]: ExportTarget }

export interface Manifest {
  name: string
  version: string
  private?: boolean
  files: string[]
  sideEffects?: boolean | string[]
  bin?: Record<string, string>
  exports?: Record<string, ExportTarget>
  scripts?: Record<string, string>
  dependencies?: Record<string, string>
  devDependencies?: Record<string, string>
  peerDependencies?: Record<string, string>
}

export interface Package {
  folder: string
  manifest: Manifest
}

export function packageIn(folder: string): Package {
  return { folder, manifest: JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) }
}

export function releasedPackages(root: string = ROOT): Package[] {
  return ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map(packageIn)
    .filter(({ manifest }) => !manifest.private)
}

/** The packages with these names, and all others of `packages` that they need. */
export function withDependencies(names: string[], packages: Package[]): Package[] {
  const needed = new Set(names)
  for (const name of needed) {
    const { dependencies = {} } = packages.find(({ manifest }) => manifest.name === name)?.manifest ?? {}
    for (const dependency of Object.keys(dependencies)) needed.add(dependency)
  }
  return packages.filter(({ manifest }) => needed.has(manifest.name))
}
