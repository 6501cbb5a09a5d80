import { skipWithout } from '@cholla/testing'
import { nativeKernels } from '../src/index.ts'

/** The kernels of the library in `CHOLLA_TEST_BLAS`, or else of the one that is found. */
export function installedKernels(context) {
  try {
    return nativeKernels({ library: process.env.CHOLLA_TEST_BLAS })
  } catch (error) {
    if (error.code !== 'BACKEND_UNAVAILABLE') throw error
    return skipWithout(context, `a BLAS library (${error.message})`)
  }
}
