/** Runs scripts as a user would: in a folder outside the workspace, against the built packages. */
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url))

/** A script that has not exited by then is taken to hang. */
const HANG_MILLISECONDS = 100_000

/** The folders under `parent` that hold a package, relative to the root. */
export function packageFolders(parent: string): string[] {
  return readdirSync(join(ROOT, parent))
    .map((name) => join(parent, name))
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
}

const manifestIn = (folder: string) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'))

/**
 * A temporary folder in which every package can be imported, and the libraries that the manual has recipes for. It is
 * removed after the test file.
 */
export function folderWithPackages(): string {
  if (!existsSync(join(ROOT, 'packages/cholla/dist'))) throw new Error('This test needs `npm run build` first')
  const folder = mkdtempSync(join(tmpdir(), 'cholla-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  const libraries = Object.keys(manifestIn('packages/cholla').devDependencies)
  const libraryFolders = libraries.map((name) => join('packages/cholla/node_modules', name))
  for (const source of [...packageFolders('packages'), ...libraryFolders]) {
    const link = join(folder, 'node_modules', manifestIn(source).name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(ROOT, source), link, 'junction')
  }
  return folder
}

/** The output of Node, which must exit by itself and succeed. */
export function runNode(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: HANG_MILLISECONDS })
}
