/** The `--kernels` and `--blas` options. Native kernels are an optional package, loaded only when asked for. */
import { ChollaError, type KernelChoice } from 'cholla'
import { type Command, Option } from 'commander'

const KERNELS = ['simd', 'reference', 'native'] as const

export interface KernelFlags {
  kernels?: (typeof KERNELS)[number]
  blas?: string
}

export function addKernelFlags(command: Command): Command {
  return command
    .addOption(new Option('--kernels <name>', 'the kernel set').choices(KERNELS))
    .option('--blas <library>', 'for native kernels: openblas, mkl, accelerate or a path')
}

export async function chosenKernels({ kernels, blas }: KernelFlags): Promise<KernelChoice | undefined> {
  if (kernels !== 'native') {
    if (blas !== undefined) throw new ChollaError('INVALID_ARGUMENT', '--blas goes with --kernels native')
    return kernels
  }
  const { nativeKernels } = await import('@cholla/kernels-native').catch((cause) => {
    if (cause?.code !== 'ERR_MODULE_NOT_FOUND') throw cause
    const message = '--kernels native needs a package beside this one: npm install @cholla/kernels-native'
    throw new ChollaError('BACKEND_UNAVAILABLE', message, { cause })
  })
  return nativeKernels({ library: blas })
}
