import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, watch } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { backwardErrorOf, randomDense } from '@cholla/testing'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { bundledTextForEsbuild, SOURCE_CONDITION } from '../../../../tooling/build/bundled-text.ts'
import { cholesky, dense, gallery } from '../../src/index.ts'
import { loadFactor, saveFactor } from '../../src/node.ts'
import { casesOf } from './cases.ts'

const scratch = mkdtempSync(join(tmpdir(), 'cholla-saved-'))
afterAll(() => rmSync(scratch, { recursive: true }))

/** These files were written by format version 1, for the matrices of `casesOf`. They must never be written again. */
describe('files of version 1', () => {
  const fileOf = (name) => new URL(`version-1/${name}.cholla`, import.meta.url)

  test.each(['float64', 'complex64'].flatMap((dtype) => Object.keys(casesOf(dtype, 2)).map((name) => [name, dtype])))(
    '%s in %s loads, solves and refactors',
    async (name, dtype) => {
      const [a, factorize] = casesOf(dtype, 9)[name]
      const b = randomDense(dtype, a.rows, 1)
      const expected = [...factorize(a).solve(b).data].map((value) =>
        expect.closeTo(value, dtype === 'float64' ? 9 : 2),
      )
      const factor = await loadFactor(fileOf(`${name}-${dtype}`))
      expect([...factor.solve(b).data]).toEqual(expected)
      factor.refactor(a)
      expect([...factor.solve(b).data]).toEqual(expected)
    },
  )

  test('an analysis serves', async () => {
    const [a, b] = [gallery('laplace2d:6'), randomDense('float64', 36, 1)]
    const analysis = await loadFactor(fileOf('analysis'), { kind: 'analysis' })
    expect(backwardErrorOf(a, cholesky(a, { analysis }).solve(b), b)).toBeLessThan(1e-15)
  })
})

describe('a save that fails leaves the earlier file whole', () => {
  const script = join(scratch, 'save.mjs')

  beforeAll(async () => {
    const contents = `
      import { cholesky, gallery } from '../../src/index.ts'
      import { saveFactor } from '../../src/node.ts'
      const factor = cholesky(gallery('laplace2d:150'), { threads: 1 })
      process.on('SIGXFSZ', () => {})
      if (process.argv[3] === 'unprivileged' && process.getuid() === 0) process.seteuid(65534)
      await saveFactor(process.argv[2], factor).catch((error) => console.log(error.message))`
    const stdin = { contents, resolveDir: import.meta.dirname }
    await build({
      stdin,
      outfile: script,
      bundle: true,
      format: 'esm',
      platform: 'node',
      conditions: [SOURCE_CONDITION],
      plugins: [bundledTextForEsbuild],
    })
  })

  async function withEarlierFile(action) {
    const folder = mkdtempSync(join(scratch, 'folder-'))
    const path = join(folder, 'F.cholla')
    await saveFactor(path, cholesky(dense([[4]])))
    const before = readFileSync(path)
    await action(path, folder)
    expect(readFileSync(path)).toEqual(before)
    expect([...(await loadFactor(path)).solve([8])]).toEqual([2])
    return readdirSync(folder)
  }

  test('when the disk takes no more', async () => {
    const left = await withEarlierFile((path) => {
      const limited = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, script, path], {
        encoding: 'utf8',
      })
      expect(limited.stdout).toMatch(/^Cannot write .*too large/)
    })
    expect(left).toEqual(['F.cholla'])
  })

  test('in a folder that may not be written', async () => {
    await withEarlierFile((path, folder) => {
      spawnSync('chmod', ['500', folder])
      const { stdout } = spawnSync(process.execPath, [script, path, 'unprivileged'], { encoding: 'utf8' })
      spawnSync('chmod', ['700', folder])
      expect(stdout).toMatch(/^Cannot write .*permission denied/)
    })
  })

  test('when the process is killed', async () => {
    const left = await withEarlierFile(async (path, folder) => {
      const child = spawn(process.execPath, [script, path])
      const watcher = watch(folder, (_, name) => statSync(join(folder, name)).size > 0 && child.kill('SIGKILL'))
      expect((await once(child, 'exit'))[1]).toBe('SIGKILL')
      watcher.close()
    })
    expect(left).toHaveLength(2)
  })

  test('when the factor changes meanwhile', async () => {
    await withEarlierFile(async (path) => {
      const factor = cholesky(dense([[1]]))
      const saving = saveFactor(path, factor)
      factor.refactor(dense([[9]]))
      await expect(saving).rejects.toThrow('changed while it was being saved')
    })
  })
})

test('a failure to load names the file', async () => {
  await expect(loadFactor(join(scratch, 'none'))).rejects.toThrow(/Cannot read .*none: no such file/)
  await expect(loadFactor(import.meta.filename)).rejects.toThrow(/files.test.ts.*not a factor file/)
})
