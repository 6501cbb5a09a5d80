import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { analyze, gallery } from 'cholla'
import { decode } from 'fast-png'
import { expect, test } from 'vitest'
import { cholla, json, onTerminal, save } from './command.ts'

const ARROW = 'coordinate pattern symmetric|4 4 7|1 1|2 1|3 1|4 1|2 2|3 3|4 4'

test('draws each entry as a dot, in plain text', async () => {
  save('A.mtx', ARROW)
  const { stdout } = await cholla('spy A.mtx --ordering natural --size 4')
  expect(stdout).toMatch(/ A +L\n┌──┐ +┌──┐\n│⡟⢍│ +│⣷⣄│\n└──┘ +└──┘\n 10 entries +10 entries\n$/)
})

test.each([24, 50, 80, 131])('fills a width of %i columns, and no more', async (width) => {
  const { stdout } = await cholla(`spy laplace2d:20 --ordering nested-dissection --width ${width}`)
  const drawing = stdout.slice(stdout.indexOf('\n\n')).split('\n')
  expect(width - Math.max(...drawing.map((line) => line.length))).toBeOneOf([0, 1, 2])
  expect(stdout.match(/┌/g)).toHaveLength(3)
})

test('on a terminal the same drawing takes its width, and is coloured by density', async () => {
  const { stdout } = await onTerminal('spy laplace2d:20')
  expect(stripVTControlCharacters(stdout)).toBe((await cholla('spy laplace2d:20 --width 100')).stdout)
  expect(new Set(stdout.match(/38;5;\d+m/g)).size).toBeGreaterThan(2)
})

test.each(['auto', 'rcm', 'nested-dissection'] as const)('L has the entries that %s predicts', async (name) => {
  const { ordering, nnzL } = analyze(gallery('laplace2d:20'), { ordering: name })
  expect(await json(`spy laplace2d:20 --ordering ${name}`)).toMatchObject({
    ordering,
    panels: [{ entries: 1920 }, { entries: 1920 }, { name: 'factor', entries: nnzL, width: 32, height: 32 }],
  })
})

test.each([
  ['coordinate real general|2 2 1|1 2 5', '--ordering natural', ['0100', '1011']],
  ['coordinate real general|2 2 2|1 2 5|2 2 1', '--ordering natural --triangle lower', ['0001', '1001']],
  ['coordinate real general|1 2 2|1 1 5|1 2 5', '', ['11', '11']],
  ['array real general|2 2|1|0|3|4', '', ['1101']],
  ['coordinate real general|0 0 0', '', ['', '', '']],
])('shows what applies to %s %s', async (content, flags, pixels) => {
  save('A.mtx', content)
  const { panels } = await json(`spy A.mtx ${flags}`)
  expect(panels.map(({ counts }: { counts: number[] }) => counts.join(''))).toEqual(pixels)
  expect(await cholla(`spy A.mtx ${flags}`)).toMatchObject({ status: 0, stderr: '' })
})

test('a PNG has a square for each entry, and a title', async () => {
  save('A.mtx', ARROW)
  await cholla('spy A.mtx --ordering natural --size 40 -o A.PNG')
  const { data, width, channels } = decode(readFileSync('A.PNG'))
  const pixels = Array.from({ length: data.length / channels }, (_, k) => data.subarray(k * channels, k * channels + 3))
  expect(pixels.filter((rgb) => rgb.join() === '10,28,82')).toHaveLength((10 + 10) * 10 * 10)
  expect(pixels.slice(0, 30 * width).some(([red]) => red < 128)).toBe(true)
})

test('an SVG replaces an older file and leaves no other', async () => {
  writeFileSync('A.svg', 'older')
  expect(await json('spy laplace2d:5 -o A.svg')).toMatchObject({ output: 'A.svg' })
  expect(readFileSync('A.svg', 'utf8')).toMatch(/^<svg .*>A, amd<.*>105 entries<.*<\/svg>\n$/s)
  expect(readdirSync('.')).toEqual(['A.svg'])
})

test('neither the input nor, after a failure, the output is touched', async () => {
  save('A.mtx', ARROW)
  symlinkSync('A.mtx', 'link.svg')
  expect(await cholla('spy A.mtx -o link.svg')).toMatchObject({ status: 2, stderr: expect.stringMatching('an input') })
  expect(await cholla('spy none.mtx -o link.svg')).toMatchObject({ status: 2 })
  expect(readFileSync('A.mtx', 'utf8')).toContain('4 4 7')
})

test('says so when a size does not fit in text', async () => {
  const cut = await cholla('spy laplace2d:5 --size 500')
  expect(cut).toMatchObject({ status: 0, stderr: expect.stringMatching(/--size 500 .* cut to \d+/) })
  expect((await cholla('spy laplace2d:5 --size 20')).stderr).toBe('')
})
