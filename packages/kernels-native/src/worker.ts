/** What a worker runs to get the library that the calling thread chose. */
import type { CustomKernels, KernelSet } from '@cholla/kernels'
import { createKernels, type Replacements } from './kernels.ts'
import { type Koffi, Library } from './library.ts'

export function workerKernels(loadKoffi: () => Koffi, file: string, name: string): CustomKernels {
  let library: Library | undefined
  return {
    name,
    create(base: KernelSet): Replacements {
      library ??= new Library(loadKoffi(), file)
      return createKernels(library, base)
    },
  }
}
