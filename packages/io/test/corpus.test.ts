import { readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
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

test('Harwell-Boeing samples are refused by name', async (context) => {
  for (const path of [...samples(context, 'valid'), ...samples(context, 'borderline')]) {
    if (!isMatrixMarket(path)) await expect(readMatrix(path), path).rejects.toThrow('Harwell-Boeing')
  }
})
