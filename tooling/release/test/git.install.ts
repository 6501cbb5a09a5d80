import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, describe, expect, test } from 'vitest'
import { packageIn, ROOT, releasedPackages, withDependencies } from '../workspace.ts'
import { expectCommand, expectEntryPoints, expectThreadedSolve, expectTypes, TYPE_SETTINGS } from './checks.ts'
import { emptyProject, installTarballs, run, runModule, temporaryRepository } from './project.ts'

const facade = packageIn(join(ROOT, 'packages/cholla'))
const folder = emptyProject()

// The test of a release builds from nothing. This one saves that time.
const warmBuild = { TURBO_CACHE_DIR: join(ROOT, '.turbo/cache') }

beforeAll(async () => {
  const repository = pathToFileURL(await temporaryRepository())
  await run(folder, `npm install "cholla@git+${repository}"`, { ...warmBuild, NODE_ENV: 'production' })
})

test('an install from git solves on threads', () => expectThreadedSolve(folder))
test('it gives the command', () => expectCommand(folder, facade.manifest.version))
test('it has every entry point of the facade', () => expectEntryPoints(folder, facade))
test.each(TYPE_SETTINGS)('it has types under $name', (settings) => expectTypes(folder, [facade], settings))

test('it can be bundled for a browser', async () => {
  const esbuild = join(ROOT, 'node_modules/.bin/esbuild')
  const program = "import { dense, solve } from 'cholla'; console.log(solve(dense([[4]]), [8]).x[0])"
  expect(
    await run(folder, `echo "${program}" | "${esbuild}" --bundle --format=esm | node --input-type=module`),
  ).toMatch(/^\S*2\S*\n$/)
})

describe('with the tarballs of the native kernels beside it', () => {
  const imports = "import { nativeKernels } from '@cholla/kernels-native'"
  beforeAll(() => installTarballs(folder, withDependencies(['@cholla/kernels-native'], releasedPackages())))

  test('their errors are instances of its ChollaError', async () => {
    const script = `${imports}
      import { ChollaError } from 'cholla'
      try {
        nativeKernels({ library: './absent.so' })
      } catch (error) {
        console.log(JSON.stringify([error.code, error instanceof ChollaError]))
      }`
    expect(JSON.parse(await runModule(folder, script))).toEqual(['BACKEND_UNAVAILABLE', true])
  })

  test('they run on its one pool', () => expectThreadedSolve(folder, { imports, kernels: 'nativeKernels()' }))

  test('its command finds them', async () => {
    expect(await run(folder, 'cholla solve laplace2d:30 --kernels native --json')).toContain('native')
  })
})
