import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { version } from '../package.json'
import { cholla, json, MAIN, run, save } from './command.ts'

test('prints help and the version', async () => {
  expect(await cholla('solve --help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/--threads.*--json/s) })
  expect(await cholla('--version')).toMatchObject({ status: 0, stdout: `${version}\n` })
})

test.each([
  ['sovle', 'Did you mean solve?'],
  ['solve laplace2d:3 --threads 0', '1 or more'],
  ['spy laplace2d:3 --size 2001', 'from 1 to 2000'],
  ['spy laplace2d:3 -o A.jpg', 'must end in .png or .svg'],
  ['spy infinite.mtx --ordering rcm', 'is for square sparse matrices, and A is dense'],
  ['solve none.mtx', 'none.mtx: no such file'],
  ['solve laplace4d:3', 'laplace2d:k'],
  ['solve laplace2d:3 lower.mtx', 'must have 9 rows'],
  ['solve infinite.mtx', 'A holds Infinity'],
])('cholla %s exits with 2 and one line', async (line, reason) => {
  save('lower.mtx', 'coordinate real general|2 2 3|1 1 4|2 1 1|2 2 3')
  save('infinite.mtx', 'array real general|1 1|1e310')
  const { status, stdout, stderr } = await cholla(line)
  expect([status, stdout]).toEqual([2, ''])
  expect(stderr).toMatch(/^cholla: .*\n$/)
  expect(stderr).toContain(reason)
})

test('under --json an error is JSON', async () => {
  save('A.mtx', 'coordinate real general|2 2 1|0 1 4')
  expect((await json('info A.mtx')).error).toMatchObject({ code: 'PARSE', line: 3 })
  expect((await json('solve laplace2d:3 --dtype int8')).error).toMatchObject({ code: 'USAGE' })
})

test('the built command passes its exit status on', () => {
  expect(run(process.execPath, [MAIN, 'sovle'])).toMatchObject({ status: 2, stdout: '' })
})

test.each(['../../../docs/cli.md', '../README.md'])('the commands of %s run', (page) => {
  const blocks = [...readFileSync(new URL(page, import.meta.url), 'utf8').matchAll(/```sh\n(.*?)```/gs)]
  const script = [`cholla() { '${process.execPath}' '${MAIN}' "$@"; }`, ...blocks.map(([, block]) => block)].join('\n')
  expect(run('sh', ['-ec', script])).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('Backward'),
  })
})
