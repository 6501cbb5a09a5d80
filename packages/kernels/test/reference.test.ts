import { ALL_DTYPES } from '@cholla/testing'
import { expect, test } from 'vitest'
import { conformanceCases } from '../src/conformance.ts'
import { kernelSet } from '../src/index.ts'

const seed = Number(process.env.CHOLLA_SEED ?? 0)

test.each(ALL_DTYPES)('the reference kernels conform in %s', (dtype) => {
  const kernels = kernelSet(dtype, 'reference')
  expect(kernels).toMatchObject({ name: 'reference', dtype })
  for (const { name, run } of conformanceCases(kernels, { seed })) expect(run, name).not.toThrow()
})
