import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import type { SparseMatrix } from '@cholla/core'
import { corpusPath } from '@cholla/testing'
import { expect, type TestContext, test } from 'vitest'
import { readMatrix } from '../src/node.ts'
import { rowsOf } from './helpers.ts'

function samples(context: TestContext, kind: string): string[] {
  const folder = corpusPath(context, 'formats', kind)
  return readdirSync(folder).map((name) => join(folder, name))
}

const isMatrixMarket = (path: string) => path.includes('.mtx')

/** A plain reading of a well-formed file, with strings and `Number`. */
function naiveRows(path: string): unknown {
  const text = String(path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path))
  const [banner, ...lines] = text.split(/[\r\n]/).map((line) => line.trim().toLowerCase().split(/\s+/))
  const [, object, format, field, symmetry] = banner
  const [size, ...data] = lines.filter(([word]) => /^[^%]/.test(word)).map((words) => words.map(Number))
  const [rows, cols] = object === 'vector' ? [size[0], 1] : size
  const a = Array.from({ length: rows }, () => Array.from({ length: cols }, () => [0, 0]))
  const add = (i: number, j: number, re: number, im: number) => {
    a[i][j] = [a[i][j][0] + re, a[i][j][1] + im]
  }
  const place = (i: number, j: number, [re = 1, im = 0]: number[]) => {
    add(i, j, re, im)
    if (i === j || symmetry === 'general') return
    add(j, i, symmetry === 'skew-symmetric' ? -re : re, symmetry === 'symmetric' ? im : -im)
  }
  if (format === 'coordinate') {
    for (const [i, ...rest] of data) place(i - 1, object === 'vector' ? 0 : rest.splice(0, 1)[0] - 1, rest)
  } else {
    for (let j = 0, k = 0; j < cols; j++) {
      const first = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? j + 1 : j
      for (let i = first; i < rows; i++) place(i, j, data[k++])
    }
  }
  return field === 'complex' ? a : a.map((row) => row.map(([re]) => re))
}

test('every valid Matrix Market sample reads to the right values', async (context) => {
  const paths = samples(context, 'valid').filter(isMatrixMarket)
  expect(paths.length).toBeGreaterThan(70)
  for (const path of paths) expect(rowsOf(await readMatrix(path)), path).toEqual(naiveRows(path))
})

test('every invalid sample gets a PARSE error with a line', async (context) => {
  const paths = samples(context, 'invalid')
  expect(paths.length).toBeGreaterThan(30)
  for (const path of paths) {
    await expect(readMatrix(path), path).rejects.toMatchObject({ code: 'PARSE', line: expect.any(Number) })
  }
})

test('the borderline samples are read, unless a size or an index overflows', async (context) => {
  const refusals: Record<string, string> = {
    'fmm_overflow_dim_gt_int64.mtx': 'TOO_LARGE',
    'fmm_overflow_index_gt_int64.mtx': 'PARSE',
  }
  for (const path of samples(context, 'borderline').filter(isMatrixMarket)) {
    const code = refusals[basename(path)]
    if (code) await expect(readMatrix(path), path).rejects.toMatchObject({ code })
    else expect(JSON.stringify(rowsOf(await readMatrix(path))), path).toBe(JSON.stringify(naiveRows(path)))
  }
})

/** The entries of a well-formed Boeing file, by cutting its lines at the columns that its formats give. */
function naiveEntries(path: string): Map<string, number[]> {
  const [, counts, sizes, formats, ...lines] = readFileSync(path, 'latin1').toLowerCase().split('\n')
  if (/^[fm]/.test(lines[0])) lines.shift()
  const [type, , cols, count] = sizes.split(/\s+/)
  const width = { p: 0, c: 2 }[type[0]] ?? 1
  const [pointers, indices, values] = [+cols + 1, +count, width * +count].map((length, k) => {
    const [, perLine = 0, columns = 0] = [...formats.matchAll(/(\d+)[ied](\d+)/g)][k]?.map(Number) ?? []
    const section = lines.splice(0, Number(counts.slice(14 * k + 14, 14 * k + 28)))
    const field = (n: number) => section[Math.floor(n / perLine)].slice((n % perLine) * columns).slice(0, columns)
    return Array.from({ length }, (_, n) => Number(field(n).replace(/[de] ?/, 'e')))
  })
  const entries = new Map<string, number[]>()
  for (let j = 0; j < +cols; j++) {
    const list = indices.slice(pointers[j] - 1, pointers[j + 1] - 1)
    list.forEach((i, k) => {
      const at = width * (pointers[j] - 1 + k)
      const value = width === 0 ? [1] : values.slice(at, at + width)
      if (type[2] === 'a') entries.set(`${i} ${j + 1}`, value)
      else for (const other of list) if (other <= i) entries.set(`${i} ${other}`, value)
      if (type[1] === 'z') entries.set(`${j + 1} ${i}`, [-value[0]])
    })
  }
  return entries
}

test('every valid Boeing sample reads to the right values', async (context) => {
  const paths = [...samples(context, 'valid'), corpusPath(context, 'formats', 'borderline', 'm4b.rb')]
  const boeing = paths.filter((path) => !isMatrixMarket(path))
  expect(boeing.length).toBeGreaterThan(24)
  for (const path of boeing) {
    const { cols, colPtr, rowIndex, values, symmetry } = (await readMatrix(path)) as SparseMatrix
    const letter = readFileSync(path, 'latin1').split('\n')[2][1].toLowerCase()
    expect(symmetry, path).toBe({ s: 'symmetric', h: 'hermitian' }[letter] ?? 'general')
    const expected = naiveEntries(path)
    expect(rowIndex.length, path).toBe(expected.size)
    const width = values.length / rowIndex.length
    const wrong: string[] = []
    for (let j = 0; j < cols; j++) {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
        const key = `${rowIndex[p] + 1} ${j + 1}`
        if (values.slice(width * p, width * (p + 1)).join() !== expected.get(key)?.join()) wrong.push(key)
      }
    }
    expect(wrong, path).toEqual([])
  }
})

test('an elemental sample assembles to its published assembled form', async (context) => {
  const read = (name: string) => readMatrix(corpusPath(context, 'formats', 'valid', name))
  expect(await read('lap_25.pse')).toEqual(await read('lap_25.rb'))
})

test('a Boeing sample that calls both of its triangles symmetric is refused', async (context) => {
  const path = corpusPath(context, 'formats', 'borderline', 'young3c.csa')
  await expect(readMatrix(path)).rejects.toMatchObject({
    code: 'PARSE',
    line: 58,
    message: expect.stringContaining('both triangles'),
  })
})
