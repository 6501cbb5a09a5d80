import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { packageFolders, ROOT } from './installed.ts'

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => join('docs', name)),
  ...['packages', 'apps', 'examples'].flatMap(packageFolders).map((folder) => join(folder, 'README.md')),
].filter((page) => page.endsWith('.md'))

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```.*?^```/gms, '')

const anchorsOf = (path: string) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, '')
      .replaceAll(' ', '-'),
  )

test('every link of the manual leads to a file, and to a heading in it', () => {
  const links = pages.flatMap((page) =>
    [...proseOf(join(ROOT, page)).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
      page,
      path: join(ROOT, file ? join(dirname(page), file) : page),
      anchor,
    })),
  )
  expect(links.length).toBeGreaterThan(100)
  expect(
    links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor))),
  ).toEqual([])
})
