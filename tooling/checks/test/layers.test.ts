import { expect, test } from 'vitest'
import { dependencyFaults, importFault } from '../layers.ts'

const core = { name: '@cholla/core', exports: { '.': {}, './internal': {} } }
const io = { name: '@cholla/io', dependencies: { '@cholla/core': '*' } }

test('a package depends only on lower rows, and on no third party', () => {
  expect(dependencyFaults(io)).toEqual([])
  expect(dependencyFaults({ name: '@cholla/cli', dependencies: { commander: '*', cholla: '*' } })).toEqual([])
  for (const dependency of ['@cholla/dense', '@cholla/numeric', 'left-pad']) {
    expect(dependencyFaults({ ...io, dependencies: { [dependency]: '*' } })).toHaveLength(1)
  }
  expect(dependencyFaults({ name: 'cholla', dependencies: { '@cholla/mpi': '*' } })).toHaveLength(1)
  expect(dependencyFaults({ name: '@cholla/unknown' })).toHaveLength(1)
})

test.each([
  ['read.ts', '@cholla/core/internal', undefined],
  ['text/read.ts', '../lines.ts', undefined],
  ['node/files.ts', 'node:fs', undefined],
  ['read.ts', 'node:fs', 'needs Node'],
  ['read.ts', '../../core/src/index.ts', 'reaches outside its package'],
  ['read.ts', '@cholla/core/src/dense.ts', 'is not an entry point'],
  ['read.ts', '@cholla/sparse', 'is not a declared dependency'],
])('%s importing %s: %s', (file, specifier, fault) => {
  expect(importFault(io, { file, specifier }, [core, io])).toBe(fault)
})
