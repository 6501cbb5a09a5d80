/** The installed BLAS, and small libraries that the tests compile. */
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { skipWithout } from '@cholla/testing'
import { afterAll } from 'vitest'
import { nativeKernels } from '../src/index.ts'

/** The kernels of `library`: by default the one in `CHOLLA_TEST_BLAS`, or else the one that is found. */
export function installedKernels(context, library = process.env.CHOLLA_TEST_BLAS) {
  try {
    return nativeKernels({ library })
  } catch (error) {
    if (error.code !== 'BACKEND_UNAVAILABLE' || /wrong results/.test(error.message)) throw error
    return skipWithout(context, `a BLAS library (${error.message})`)
  }
}

let folder: string | undefined
afterAll(() => folder && rmSync(folder, { recursive: true }))

/** The path of `stand-in.c` built with the given macro. */
export function standIn(context, macro: string): string {
  if (process.platform !== 'linux') skipWithout(context, 'Linux')
  installedKernels(context, 'libopenblas.so.0')
  // The name needs quoting in a URL and in a script.
  folder ??= mkdtempSync(join(tmpdir(), `cholla's "blas" #1 é-`))
  const [source, library] = [fileURLToPath(new URL('stand-in.c', import.meta.url)), join(folder, `${macro}.so`)]
  const { error, status, stderr } = spawnSync('cc', ['-shared', '-fPIC', `-D${macro}`, source, '-o', library, '-ldl'])
  if (error) skipWithout(context, 'a C compiler')
  if (status !== 0) throw new Error(String(stderr))
  return library
}
