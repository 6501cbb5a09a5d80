/**
 * Runs every `js` block of the manual. A comment after a `console.log(…)`, on its last line or on the lines right
 * below, is what that call must print, white space aside.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { skipWithout } from '@cholla/testing'
import { beforeAll, expect, test } from 'vitest'
import { folderWithPackages, packageFolders, ROOT, runNode } from './installed.ts'

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => join('docs', name)),
  ...['packages', 'apps'].flatMap(packageFolders).map((folder) => join(folder, 'README.md')),
].filter((page) => page.endsWith('.md') && existsSync(join(ROOT, page)))

const lineAt = (text: string, index: number) => text.slice(0, index).split('\n').length

const squeezed = (text: string) =>
  text
    .replace(/\s+/g, ' ')
    .replace(/ ?([[\]{},]) ?/g, '$1')
    .trim()

const folder = folderWithPackages()

const examples = pages.flatMap((page, pageNumber) => {
  const text = readFileSync(join(ROOT, page), 'utf8')
  return [...text.matchAll(/^ *```js\n(.*?)^ *```/gms)].map(({ 1: code, index }) => ({
    name: `${page}:${lineAt(text, index)}`,
    file: join(folder, `${pageNumber}-${index}`, 'example.mjs'),
    code,
  }))
})

/** The output that the comments promise, with the line of each call. */
function promisedOutput(code: string): [line: number, output: string][] {
  const commentedCall = /console\.log\((?:[^\n]*?|\n(?: .*\n)+)\)((?: \/\/.*)?(?:\n *\/\/.*)*)$/gm
  return [...code.matchAll(commentedCall)]
    .filter(([, comment]) => comment !== '')
    .map(({ 1: comment, index }) => [lineAt(code, index), squeezed(comment.replace(/^ *\/\//gm, ''))])
}

beforeAll(() => {
  for (const { file, code } of examples) {
    mkdirSync(dirname(file))
    writeFileSync(file, code)
  }
  runNode(folder, fileURLToPath(new URL('run-examples.mjs', import.meta.url)), ...examples.map(({ file }) => file))
})

test('comments are read as output only where they follow a call', () => {
  const code = ['// why', 'console.log(f(1)) // 1', 'console.log(2)', '', '// next', 'console.log(3)', '// a', '// b']
  expect(promisedOutput(code.join('\n'))).toEqual([
    [2, '1'],
    [6, 'a b'],
  ])
  expect(examples.flatMap(({ code }) => promisedOutput(code))).not.toEqual([])
})

test.for(examples)('$name runs and prints what it says', ({ file, code }, context) => {
  const { error, printedByLine } = JSON.parse(readFileSync(`${file}.json`, 'utf8'))
  if (/No usable (MPI|BLAS) library/.test(error)) skipWithout(context, error.split('\n')[0])
  expect(error).toBeUndefined()
  const promised = promisedOutput(code)
  expect(promised.map(([line]) => [line, squeezed(printedByLine[line] ?? '')])).toEqual(promised)
})
