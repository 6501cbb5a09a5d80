/** Projects of a user, in temporary folders outside the checkout. */
import { exec } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, delimiter, join } from 'node:path'
import { afterAll, expect } from 'vitest'
import { type Package, ROOT } from '../workspace.ts'

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'cholla-install-')))
afterAll(() => rmSync(scratch, { recursive: true }))

/** A user has none of the workspace's tools. */
const systemPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules/.bin'))

/** The output of a shell command, which must succeed. It finds the commands that are installed in `folder`. */
export function run(folder: string, command: string, variables = {}): Promise<string> {
  const PATH = [join(folder, 'node_modules/.bin'), ...systemPath].join(delimiter)
  const quiet = { npm_config_audit: 'false', npm_config_fund: 'false', npm_config_prefer_offline: 'true' }
  const env = { ...process.env, ...quiet, PATH, ...variables }
  return new Promise((resolve, reject) => {
    exec(command, { cwd: folder, env, timeout: 500_000 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    )
  })
}

export function runModule(folder: string, code: string): Promise<string> {
  writeFileSync(join(folder, 'main.mjs'), code)
  return run(folder, 'node main.mjs')
}

export function emptyProject(): string {
  const folder = mkdtempSync(join(scratch, 'project-'))
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }')
  return folder
}

export function tarballOf({ manifest: { name, version } }: Package, root = ROOT): string {
  return join(root, 'artifacts', `${name.replace('@', '').replace('/', '-')}-${version}.tgz`)
}

/** Installs the tarballs of `packages`, and checks that no other copy of a Cholla package came with them. */
export async function installTarballs(folder: string, packages: Package[], root = ROOT): Promise<void> {
  await run(folder, `npm install ${packages.map((one) => `"${tarballOf(one, root)}"`).join(' ')}`)
  const installed = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8')).packages
  const ours = Object.keys(installed).filter((path) => /^(.*\/)?node_modules\/(cholla|@cholla\/[^/]+)$/.test(path))
  expect(ours.filter((path) => !installed[path].resolved?.startsWith('git+')).sort()).toEqual(
    packages.map(({ manifest }) => `node_modules/${manifest.name}`).sort(),
  )
  for (const path of ours) expect(installed[path].resolved).toMatch(/^(git\+)?file:/)
}

/** A git repository of the checkout's files as they are, whether or not the checkout is one itself. */
export async function temporaryRepository(): Promise<string> {
  const folder = mkdtempSync(join(scratch, 'repository-'))
  const isCopied = (path: string) => !['.git', '.turbo', 'node_modules'].includes(basename(path))
  cpSync(ROOT, folder, { recursive: true, filter: isCopied })
  const identity = '-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false'
  await run(folder, `git init -qb main && git add -A && git ${identity} commit -qm Copy && git clean -qdxff`)
  return folder
}
