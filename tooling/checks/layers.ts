/** The rules on what a package may import. `docs/architecture.md` shows the rows. */
import { isBuiltin } from 'node:module'

const ROWS: readonly (readonly string[])[] = [
  ['core'],
  ['kernels', 'scheduler', 'sparse', 'refine'],
  ['io', 'ordering', 'scaling', 'kernels-native', 'dense'],
  ['symbolic', 'storage'],
  ['numeric'],
  ['unsymmetric'],
  ['iterative', 'lp', 'mpi'],
  ['cholla'],
  ['cli', 'bench'],
]

/** These need Node throughout and may use third-party code. The others run anywhere, except under `/node`. */
const NODE_PACKAGES = new Set(['kernels-native', 'mpi', 'cli', 'bench'])

export interface Manifest {
  name: string
  dependencies?: Record<string, string>
  peerDependencies?: Record<string, string>
  exports?: Record<string, unknown>
}

export interface Import {
  /** The importing file, relative to its package's `src`. */
  file: string
  specifier: string
}

const shortName = (name: string): string => name.replace('@cholla/', '')
const rowOf = (name: string): number => ROWS.findIndex((row) => row.includes(shortName(name)))
const isOurs = (name: string): boolean => name === 'cholla' || name.startsWith('@cholla/')

/** What is wrong with the dependencies that a package declares. */
export function dependencyFaults({ name, dependencies, peerDependencies }: Manifest): string[] {
  if (rowOf(name) < 0) return [`${name} is in no row`]
  return Object.keys({ ...dependencies, ...peerDependencies }).flatMap((dependency) => {
    const mayNeedNode = NODE_PACKAGES.has(shortName(name))
    if (!isOurs(dependency)) return mayNeedNode ? [] : [`${name} has the third-party dependency ${dependency}`]
    if (rowOf(dependency) >= rowOf(name)) return [`${name} depends on ${dependency}, which is not in a lower row`]
    return !mayNeedNode && NODE_PACKAGES.has(shortName(dependency)) ? [`${name} depends on ${dependency}`] : []
  })
}

/** What is wrong with one import in the source of `owner`, if anything. */
export function importFault(owner: Manifest, { file, specifier }: Import, all: Manifest[]): string | undefined {
  if (specifier.startsWith('.')) {
    const target = new URL(specifier, `file:///package/src/${file}`).pathname
    return target.startsWith('/package/') ? undefined : 'reaches outside its package'
  }
  const mayNeedNode = NODE_PACKAGES.has(shortName(owner.name)) || /^node(\.ts$|\/)/.test(file)
  if ((isBuiltin(specifier) || specifier.endsWith('/node')) && !mayNeedNode) return 'needs Node'
  if (isBuiltin(specifier)) return undefined
  const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? []
  if (!owner.dependencies?.[name] && !owner.peerDependencies?.[name]) return 'is not a declared dependency'
  const exported = all.find((manifest) => manifest.name === name)?.exports
  return exported && !exported[`.${subpath}`] ? 'is not an entry point' : undefined
}
