import { kernelSet } from '@cholla/kernels'
import { conformanceCases } from '@cholla/kernels/conformance'
import { ALL_DTYPES } from '@cholla/testing'
import { expect, test } from 'vitest'
import { installedKernels } from './libraries.ts'

const seed = Number(process.env.CHOLLA_SEED ?? 0)

test.for(ALL_DTYPES)('the native kernels conform in %s', (dtype, context) => {
  const kernels = kernelSet(dtype, installedKernels(context))
  for (const { name, run } of conformanceCases(kernels, { seed })) expect(run, name).not.toThrow()
})
