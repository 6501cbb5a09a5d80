import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { skipWithout } from '@cholla/testing'
import { ChollaError } from 'cholla'
import { expect, onTestFinished, test, vi } from 'vitest'
import { installAdvice } from '../../../packages/kernels-native/src/places.ts'
import { reportFailure } from '../src/failure.ts'
import { at, cholla, json, MAIN, run } from './command.ts'

test('--kernels native solves with the BLAS of the system', async (context) => {
  const report = await json('solve laplace3d:12 --kernels native')
  if (report.error?.code === 'BACKEND_UNAVAILABLE') skipWithout(context, 'a BLAS library')
  expect(report.kernels).toMatch(/^native \(/)
  expect(report.forwardError).toBeLessThan(1e-12)
})

test('--blas names the library, and only for native kernels', async () => {
  const missing = await cholla('solve laplace2d:3 --kernels native --blas ./missing.so')
  expect(missing).toMatchObject({ status: 2, stderr: expect.stringMatching(/Check the path.*missing\.so/) })
  const alone = await cholla('solve laplace2d:3 --blas openblas')
  expect(alone).toMatchObject({ status: 2, stderr: expect.stringContaining('--kernels native') })
})

test('the command works without the optional package, and says how to add it', () => {
  const home = join(dirname(MAIN), '..')
  for (const name of ['dist', 'package.json']) cpSync(join(home, name), at(name), { recursive: true })
  for (const name of Object.keys(JSON.parse(readFileSync(at('package.json'), 'utf8')).dependencies)) {
    const link = at(join('node_modules', name))
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(join(home, 'node_modules', name), link, 'junction')
  }
  const solve = (...flags) => run(process.execPath, [at('dist/main.js'), 'solve', 'laplace2d:3', ...flags])
  expect(solve().status).toBe(0)
  expect(solve('--kernels', 'native')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npm install @cholla/kernels-native'),
  })
})

test('the advice on installing a library names the flag, and not the option', () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => printed.mockRestore())
  reportFailure(new ChollaError('BACKEND_UNAVAILABLE', installAdvice()), false)
  expect(printed).toHaveBeenCalledWith(expect.stringContaining('with --blas'))
})
