import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { errorOf, skipWithout } from '@cholla/testing'
import { afterEach, expect, test, vi } from 'vitest'
import { folderWithPackages, runNode } from '../../cholla/test/installed.ts'
import { nativeKernels } from '../src/index.ts'
import { adviceFor, installAdvice, placesOf } from '../src/places.ts'
import { installedKernels, standIn } from './libraries.ts'

const folder = folderWithPackages()
afterEach(() => vi.unstubAllEnvs())

function expectRefusal(library, reason) {
  const { code, message } = errorOf(() => nativeKernels({ library }))
  expect(code).toBe('BACKEND_UNAVAILABLE')
  for (const part of [library, reason, 'Check the path']) expect(message).toContain(part)
}

test('a file that is missing or is no library is refused, with advice', () => {
  expectRefusal(join(folder, 'missing.so'), 'Failed to load')
  writeFileSync(join(folder, 'text.so'), 'not a library')
  expectRefusal(join(folder, 'text.so'), 'Failed to load')
})

test.for([
  ['EMPTY', 'it is not a BLAS'],
  ['PARTIAL', 'it has no dsyrk'],
  ['WRONG', 'its trsm gives wrong results in float64'],
])('a library that is %s is refused', ([macro, reason], context) => {
  expectRefusal(standIn(context, macro), reason)
})

test.each([null, 'openblas', { library: '' }, { library: 3 }, { library: 'a\0b' }, { path: 'a' }])(
  'the options %j are refused',
  (options) => expect(errorOf(() => nativeKernels(options))).toMatchObject({ code: 'INVALID_ARGUMENT' }),
)

test('each platform has its own places and advice', () => {
  vi.stubEnv('CONDA_PREFIX', resolve('conda'))
  expect(placesOf(undefined, 'darwin')[0]).toContain('Accelerate')
  expect(placesOf('openblas', 'linux')).toContain(resolve('conda/lib/libopenblas.so.0'))
  expect(placesOf('mkl', 'win32').filter((file) => !/mkl_rt.*dll$/.test(file))).toEqual([])
  expect(placesOf('lib/blas.so')).toEqual([resolve('lib/blas.so')])
  expect(placesOf('constructor')).toEqual(['constructor'])
  expect(installAdvice('linux')).toContain('apt install')
  expect(installAdvice('darwin')).toContain('brew install')
  expect(installAdvice('win32')).toContain('libopenblas.dll')
})

test('a library is opened once', (context) => {
  expect(installedKernels(context)).toBe(installedKernels(context))
})

test('OpenBLAS starts no thread, and the environment stays as it was', (context) => {
  if (process.platform !== 'linux') skipWithout(context, 'Linux')
  installedKernels(context, 'openblas')
  vi.stubEnv('OPENBLAS_NUM_THREADS', '2')
  const script = `
    import { readdirSync } from 'node:fs'
    import { nativeKernels } from '@cholla/kernels-native'
    const state = () => JSON.stringify([readdirSync('/proc/self/task').length, Object.entries(process.env).sort()])
    const before = state()
    console.log(nativeKernels({ library: 'openblas' }).name, state() === before)`
  expect(runNode(folder, '--input-type=module', '-e', script)).toMatch(/^native \(OpenBLAS .*\) true\n$/)
})

test('the advice fits the library that was asked for', () => {
  expect([adviceFor(undefined), adviceFor('openblas')]).toEqual([installAdvice(), installAdvice()])
  expect(adviceFor('mkl')).toMatch(/^Install MKL/)
})

test('a set that is spread from the native one does not take its module', (context) => {
  const native = installedKernels(context, 'libopenblas.so.0')
  expect(native.module).toMatch(/^data:/)
  expect({ ...native }.module).toBeUndefined()
})
