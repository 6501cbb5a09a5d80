import { gzipSync } from 'node:zlib'
import { ChollaError } from '@cholla/core'
import { checkMatrix } from '@cholla/sparse/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseMps } from '../../src/index.ts'
import { FIXED, FREE, numbersOf } from './samples.ts'

const numRuns = Number(process.env.CHOLLA_FUZZ_RUNS ?? 500)

const card = (type: string, set: string, name = '', value: number | '' = '') =>
  ` ${type.padEnd(2)} ${set.padEnd(8)}  ${name.padEnd(8)}  ${String(value).padStart(12)}`

test.each(['fixed', 'free'])(
  'a random model in %s form reads back, even if its names look like numbers',
  async (form) => {
    const name = fc.stringMatching(form === 'fixed' ? /^[A1-3]([A1 ]{0,6}[1-3])?$/ : /^[A1-3_.]{1,12}$/)
    const line: typeof card = form === 'fixed' ? card : (...fields) => ` ${fields.join(' ')}`
    const names = fc.uniqueArray(name, { minLength: 1, maxLength: 20 })
    const numbers = fc.infiniteStream(fc.integer({ min: 1, max: 9999 }).map((k) => k / 8))
    const property = fc.asyncProperty(
      names,
      names,
      fc.oneof(name, fc.constant('')),
      numbers,
      async (rowNames, columnNames, set, stream) => {
        const next = (): number => stream.next().value
        const A = rowNames.map(() => columnNames.map(() => -next()))
        const sides = rowNames.map(() => [next(), Infinity])
        const bounds = columnNames.map((_, j) => (j % 2 ? [0, next()] : [-Infinity, Infinity]))
        const text = [
          'ROWS',
          ...rowNames.map((row) => line('G', row)),
          'COLUMNS',
          ...columnNames.flatMap((column, j) => rowNames.map((row, i) => line('', column, row, A[i][j]))),
          'RHS',
          ...rowNames.map((row, i) => line('', set, row, sides[i][0])),
          'BOUNDS',
          ...columnNames.map((column, j) => (j % 2 ? line('UP', set, column, bounds[j][1]) : line('FR', set, column))),
          'ENDATA',
        ]
        const program = await parseMps(text.join('\n'))
        expect({ ...program, ...numbersOf(program) }).toMatchObject({ rowNames, columnNames, A, sides, bounds })
      },
    )
    await fc.assert(property, { numRuns: numRuns / 2 })
  },
)

const insertion = fc.oneof(
  fc
    .constantFrom(...'0123456789 \t\n\r*$.,-+eDNLG', '1e30', '1e999', '\nRHS\n', '\nROWS\n', "\n M 'MARKER' 'INTORG'\n")
    .map((text) => [...Buffer.from(text)]),
  fc.array(fc.nat(255), { maxLength: 2 }),
)
const edit = fc.record({ at: fc.noBias(fc.nat(9999)), removed: fc.constantFrom(0, 0, 1, 1, 2, 9), added: insertion })

test('a damaged file gives a sound program or a ChollaError with its line', async () => {
  const outcomes = new Set<string>()
  const sample = fc.constantFrom<string | Buffer>(FIXED, FREE, gzipSync(FREE), Buffer.from(FIXED, 'utf16le'))
  const property = fc.asyncProperty(sample, fc.array(edit, { minLength: 1, maxLength: 3 }), async (original, edits) => {
    const bytes = [...Buffer.from(original)]
    for (const { at, removed, added } of edits) bytes.splice(at % (bytes.length + 1), removed, ...added)
    const result = await parseMps(Uint8Array.from(bytes), { integers: 'relax' }).catch((error) => error)
    outcomes.add(result.code ?? 'program')
    if (result instanceof ChollaError) return void expect(result.line).toBeGreaterThan(0)
    if (result instanceof Error) throw result
    checkMatrix('The result', result.constraints.A)
    const { objective, offset, A, sides, bounds } = numbersOf(result)
    expect([offset, ...objective, ...A.flat()].every(Number.isFinite)).toBe(true)
    expect([...sides, ...bounds].every(([lower, upper]) => lower < Infinity && upper > -Infinity)).toBe(true)
    expect([result.rowNames.length, result.columnNames.length]).toEqual([sides.length, bounds.length])
  })
  await fc.assert(property, { numRuns })
  expect([...outcomes].sort()).toEqual(['PARSE', 'program'])
})
