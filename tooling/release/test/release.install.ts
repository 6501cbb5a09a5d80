import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { releasedPackages, withDependencies } from '../workspace.ts'
import { expectCommand, expectThreadedSolve } from './checks.ts'
import { emptyProject, installTarballs, run, temporaryRepository } from './project.ts'

/** The version after the changesets in `folder`, of which one at least is minor. */
function nextVersion(folder: string, version: string): string {
  const [major, minor] = version.split('.').map(Number)
  const isMajor = readdirSync(folder).some((file) => /: major$/m.test(readFileSync(join(folder, file), 'utf8')))
  return isMajor ? `${major + 1}.0.0` : `${major}.${minor + 1}.0`
}

test('in a fresh clone, changesets gives all packages the next version, and they pack and install', async () => {
  const clone = await temporaryRepository()
  writeFileSync(join(clone, '.changeset/trial.md'), "---\n'@cholla/core': minor\n---\n\nA trial release.\n")
  const version = nextVersion(join(clone, '.changeset'), releasedPackages()[0].manifest.version)
  await run(clone, 'npm run setup && npm run changeset -- version && npm run pack -- @cholla/cli')

  const packages = releasedPackages(clone)
  expect(packages.map(({ manifest }) => manifest.version)).toEqual(packages.map(() => version))
  const packed = withDependencies(['@cholla/cli'], packages)
  expect(readdirSync(join(clone, 'artifacts'))).toHaveLength(packed.length)

  const folder = emptyProject()
  await installTarballs(folder, packed, clone)
  expect(readFileSync(join(folder, 'node_modules/@cholla/core/CHANGELOG.md'), 'utf8')).toContain('A trial release.')
  await expectThreadedSolve(folder)
  await expectCommand(folder, version)
})
