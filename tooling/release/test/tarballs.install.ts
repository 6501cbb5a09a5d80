import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { publint } from 'publint'
import { beforeAll, describe, expect, test } from 'vitest'
import { packageIn, ROOT, releasedPackages, withDependencies } from '../workspace.ts'
import { expectCommand, expectEntryPoints, expectThreadedSolve, expectTypes, TYPE_SETTINGS } from './checks.ts'
import { emptyProject, installTarballs, run, runModule, tarballOf } from './project.ts'

const packages = releasedPackages()

const blocksOf = (readme: string, language: string) =>
  [...readme.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code)

describe('all tarballs together', () => {
  const folder = emptyProject()
  beforeAll(() => installTarballs(folder, packages))

  test('are all that artifacts/ holds', () => {
    const tarballs = readdirSync(join(ROOT, 'artifacts')).filter((file) => file.endsWith('.tgz'))
    expect(tarballs.sort()).toEqual(packages.map((one) => basename(tarballOf(one))).sort())
  })

  test('solve on threads', () => expectThreadedSolve(folder))
  test('give the command', () => expectCommand(folder, packages[0].manifest.version))
  test.each(TYPE_SETTINGS)('have types under $name', (settings) => expectTypes(folder, packages, settings))
})

describe.each(packages)('$manifest.name with only its own dependencies', (one) => {
  const { name, bin = {} } = one.manifest
  const folder = emptyProject()
  const installed = join(folder, 'node_modules', name)
  beforeAll(() => installTarballs(folder, withDependencies([name], packages)))

  test('is a clean package', async () => {
    expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toBe(readFileSync(join(ROOT, 'LICENSE'), 'utf8'))
    expect(JSON.stringify(packageIn(installed).manifest)).not.toMatch(/workspace:|\.\/src\//)
    const tarball = new Uint8Array(readFileSync(tarballOf(one))).buffer
    expect((await publint({ pack: { tarball }, strict: true })).messages).toEqual([])
  })

  if (one.manifest.exports) test('has its entry points', () => expectEntryPoints(folder, one))

  test('runs the examples of its README', async () => {
    const readme = readFileSync(join(installed, 'README.md'), 'utf8')
    const modules = blocksOf(readme, 'js')
    const commands = blocksOf(readme, 'sh').filter((block) => block.split(' ')[0] in bin)
    expect([...modules, ...commands], 'A js block, or an sh block that starts with the command').not.toEqual([])
    for (const code of modules) await runModule(folder, code)
    for (const block of commands) await run(folder, `set -e\n${block}`)
  })
})
