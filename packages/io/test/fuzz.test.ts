import { gzipSync } from 'node:zlib'
import { ChollaError } from '@cholla/core'
import { checkMatrix } from '@cholla/sparse/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseMatrix } from '../src/index.ts'
import { boeing, file, tar } from './helpers.ts'

const SYMMETRIC = file('matrix coordinate real symmetric', '% café', '3 3 3', '1 1 4.5', '2 1 -1e-3', '3 3 2.5e+02')
const ARCHIVE = tar(['m/m_b.mtx', '1\n2'], ['x', '16 path=m/m.mtx\n', 'x'], ['cut', SYMMETRIC])

const SAMPLES: Record<string, (string | Buffer)[]> = {
  'Matrix Market': [
    SYMMETRIC,
    file('matrix array complex hermitian', '2 2', '1 0', '2 3', '4 0'),
    file('matrix coordinate integer skew-symmetric', '3 3 2', '2 1 4', '2 3 5'),
  ],
  Boeing: [
    boeing('RSA 2 2 3 0', '(2I1) (2I3) (1P,2D9.2)', '13', '4', '  1  2', '  2', ' 4.00D+00-1.00D-02', ' 2.50+100'),
    boeing('che 3 2 3 4', '(8I2) (8I2) (8F4.0)', '1 3 4', '2 1 3', '1 0 2 3 4 0 5 0'),
    boeing('pre 2 1 3', '(8I2) (8I2)', '1 2 4', '2 1 2'),
    'T\n4 1 1 1 1\nRUA 2 2 1\n(3I2)(3I2)(2F4.0)(2F4.0)\nM 2 1\n1 2 2\n1\n9\n1 1 2\n2\n5\n',
  ],
  table: [
    'Title\n"","a","b"\n"1",4.5,-1\n"2",2,1e3\n',
    '1,5;2\n# note\n3;4,25\n',
    ' 1+2i\t(3-4j)\n5\tnan\n',
    ',0,1\n0,1,2\n',
  ],
  packed: [gzipSync(SYMMETRIC), ARCHIVE, gzipSync(ARCHIVE), Buffer.from(`\ufeff${SYMMETRIC}`, 'utf16le')],
}

const insertion = fc.oneof(
  fc
    .constantFrom(...'0123456789 \t\n\r%#.,;|"()-+eDPIi', '99999', '4294967297', '1e999')
    .map((text) => [...Buffer.from(text)]),
  fc.array(fc.nat(255), { maxLength: 2 }),
)
const edit = fc.record({
  at: fc.noBias(fc.nat(9999)),
  removed: fc.constantFrom(0, 0, 1, 1, 1, 2, 9, 9999),
  added: insertion,
})

test.each(Object.keys(SAMPLES))('a damaged %s file gives a sound matrix or a ChollaError', async (kind) => {
  const outcomes = new Set<string>()
  const [sample, edits] = [fc.constantFrom(...SAMPLES[kind]), fc.array(edit, { minLength: 1, maxLength: 3 })]
  const member = fc.constantFrom(undefined, undefined, undefined, 'b')
  const property = fc.asyncProperty(sample, edits, member, async (original, edits, member) => {
    const bytes = [...Buffer.from(original)]
    for (const { at, removed, added } of edits) bytes.splice(at % (bytes.length + 1), removed, ...added)
    const result = await parseMatrix(Uint8Array.from(bytes), { member }).catch((error) => error)
    if (result instanceof ChollaError) {
      if (result.code !== 'INVALID_ARGUMENT') expect(result.line).toBeGreaterThan(0)
    } else if (result instanceof Error) throw result
    else checkMatrix('The result', result)
    outcomes.add(result.code ?? 'matrix')
  })
  await fc.assert(property, { numRuns: Number(process.env.CHOLLA_FUZZ_RUNS ?? 500) })
  expect([...outcomes]).toEqual(expect.arrayContaining(['matrix', 'PARSE']))
})
